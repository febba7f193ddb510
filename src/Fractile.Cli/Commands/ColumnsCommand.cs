namespace Fractile.Cli;

internal sealed class ColumnsCommand : CommandDefinition
{
    public override string Name => "columns";

    public override string Summary => "Not available yet.";

    public override string? Files => null;

    public override IReadOnlyList<OptionSpec> Options => [];

    public override IReadOnlyList<string> Examples => [];

    public override Report? Run(CommandContext context) => throw CommandException.Usage("'columns' is not available yet.");
}
