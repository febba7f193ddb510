namespace Fractile.Cli;

internal sealed class PlanCommand : CommandDefinition
{
    public override string Name => "plan";

    public override string Summary => "Not available yet.";

    public override string? Files => null;

    public override IReadOnlyList<OptionSpec> Options => [];

    public override IReadOnlyList<string> Examples => [];

    public override Report? Run(CommandContext context) => throw CommandException.Usage("'plan' is not available yet.");
}
