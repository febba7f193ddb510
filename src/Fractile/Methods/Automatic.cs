namespace Fractile;

/// <summary>Picks the method that holds its level best. docs/l-statistic-studies.md has the evidence for L-statistics.</summary>
internal sealed class Automatic : IntervalMethod
{
    // The bootstrap's percentiles hold their level for a winsorized mean from about this many rows.
    private const int FewestForPercentiles = 20;

    // From this many rows a winsorized mean is near enough to normal for a standard error from fewer replicates to do.
    private const int FewestForNormal = 2000;

    private readonly Fractional fractional = new();

    public override string Name => "auto";

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) =>
        statistic is LStatistic { Weights.HasAtoms: true } && design.Replicates is null ? ForLStatistics.Percentiles.Refusal(design, statistic, settings) : null;

    internal override IntervalMethod Resolve(DomainSample sample, Statistic statistic, IntervalSettings settings) =>
        statistic is LStatistic lStatistic ? Choose(sample, lStatistic) : fractional;

    internal override Interval Compute(IntervalProblem problem) => Resolve(problem.Sample, problem.Statistic, problem.Settings).Compute(problem);

    private static IntervalMethod Choose(DomainSample sample, LStatistic statistic) =>
        sample.Design.Replicates is not null ? ForLStatistics.Supplied
        : !statistic.Weights.HasAtoms ? ForLStatistics.Corrected
        : sample.Count >= FewestForNormal ? ForLStatistics.FewReplicates
        : sample.Count >= FewestForPercentiles || !sample.Design.IsSimpleRandom ? ForLStatistics.Percentiles
        : statistic.Weights is WinsorizedWeights winsorized && winsorized.MovesAny(sample.Count) ? ForLStatistics.Studentized
        : ForLStatistics.Corrected;

    // Apart, so that a run on quantiles makes none of them.
    private static class ForLStatistics
    {
        public static readonly SuppliedReplicates Supplied = new();
        public static readonly SkewCorrected Corrected = new();
        public static readonly StudentizedBootstrap Studentized = new(replicates: 1000);
        public static readonly Bootstrap Percentiles = new();
        public static readonly Bootstrap FewReplicates = new(replicates: 200, interval: BootstrapInterval.Normal);
    }
}
