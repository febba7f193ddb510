namespace Fractile.Cli;

internal sealed class SimulateCommand : CommandDefinition
{
    public override string Name => "simulate";

    public override string Summary => "Not available yet.";

    public override string? Files => null;

    public override IReadOnlyList<OptionSpec> Options => [];

    public override IReadOnlyList<string> Examples => [];

    public override Report? Run(CommandContext context) => throw CommandException.Usage("'simulate' is not available yet.");
}
