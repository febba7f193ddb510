namespace Fractile;

/// <summary>Picks the method that holds its level best.</summary>
internal sealed class Automatic : IntervalMethod
{
    private readonly Fractional fractional = new();

    public override string Name => "auto";

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) => UnlessQuantile(statistic);

    internal override IntervalMethod Resolve(DomainSample sample, Statistic statistic, IntervalSettings settings) => fractional;

    internal override Interval Compute(IntervalProblem problem) => Resolve(problem.Sample, problem.Statistic, problem.Settings).Compute(problem);
}
