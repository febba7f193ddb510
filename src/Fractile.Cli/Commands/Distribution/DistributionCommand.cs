namespace Fractile.Cli;

internal sealed class DistributionCommand : CommandDefinition
{
    public override string Name => "distribution";

    public override string Summary => "Not available yet.";

    public override string? Files => null;

    public override IReadOnlyList<OptionSpec> Options => [];

    public override IReadOnlyList<string> Examples => [];

    public override Report? Run(CommandContext context) => throw CommandException.Usage("'distribution' is not available yet.");
}
