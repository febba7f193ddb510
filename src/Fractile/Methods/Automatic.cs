namespace Fractile;

/// <summary>Picks the method that holds its level best.</summary>
internal sealed class Automatic : IntervalMethod
{
    private readonly Fractional fractional = new();
    private readonly NormalApproximation normal = new();

    public override string Name => "auto";

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) =>
        statistic is Quantile ? null : normal.Refusal(design, statistic, settings);

    internal override IntervalMethod Resolve(DomainSample sample, Statistic statistic, IntervalSettings settings) => statistic is Quantile ? fractional : normal;

    internal override Interval Compute(IntervalProblem problem) => Resolve(problem.Sample, problem.Statistic, problem.Settings).Compute(problem);
}
