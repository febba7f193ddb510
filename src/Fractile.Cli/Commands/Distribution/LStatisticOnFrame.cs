namespace Fractile.Cli;

/// <summary>The distribution of an L-statistic on a frame.</summary>
internal sealed class LStatisticOnFrame
{
    private readonly CommandContext context;

    /// <summary>Reads its options, before the frame is read. It is made only when there is a --statistic.</summary>
    public LStatisticOnFrame(CommandContext context) => this.context = context;

    /// <summary>The options that only an L-statistic on a frame takes.</summary>
    public static OptionSpec[] Options => [];

    /// <summary>Further numeric columns to read from the frame.</summary>
    public string[] FurtherNumbers { get; } = [];

    /// <param name="statistic">An L-statistic.</param>
    /// <param name="units">The whole frame.</param>
    /// <param name="domain">The strata that are sampled.</param>
    /// <param name="sampleSizes">For each of the domain's strata.</param>
    /// <param name="progress">Told the share of this row that is done.</param>
    public DistributionResult Compute(Named<Statistic> statistic, FrameUnits units, FrameDomain domain, int[] sampleSizes, IProgress<double> progress)
    {
        _ = (units, domain, sampleSizes, progress);
        throw CommandException.Usage($"'{context.Arguments.Command.Name}' takes '{statistic.Spec}' only with --from-sample.");
    }
}
