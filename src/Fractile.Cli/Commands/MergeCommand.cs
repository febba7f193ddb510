namespace Fractile.Cli;

internal sealed class MergeCommand : CommandDefinition
{
    public override string Name => "merge";

    public override string Summary => "Not available yet.";

    public override string? Files => null;

    public override IReadOnlyList<OptionSpec> Options => [];

    public override IReadOnlyList<string> Examples => [];

    public override Report? Run(CommandContext context) => throw CommandException.Usage("'merge' is not available yet.");
}
