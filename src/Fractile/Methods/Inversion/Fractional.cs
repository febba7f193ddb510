namespace Fractile;

/// <summary>
/// The default for quantiles: fractional order statistics (Hutson, "Calculating Nonparametric Confidence Intervals for Quantiles
/// Using Fractional Order Statistics") at an effective sample size that is smoothed over nearby thresholds.
/// </summary>
public sealed class Fractional : IntervalMethod
{
    /// <inheritdoc/>
    public override string Name => "fractional";

    internal override bool HoldsUnderTies => true;

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) => UnlessQuantile(statistic);

    internal override Interval Compute(IntervalProblem problem)
    {
        DomainSample sample = problem.Sample;
        OrderedSample ordered = sample.Ordered;
        double p = problem.Quantile.Probability;
        double tail = problem.Settings.Tail;
        double degreesOfFreedom = problem.DesignDegreesOfFreedom;
        if (sample.Count == 1)
        {
            return problem.FromLimits(null, null, degreesOfFreedom);
        }

        double step = 1.5 * Math.Sqrt(p * (1 - p) / sample.KishSize());
        double binomial = 0;
        double variance = 0;
        for (int j = -1; j <= 1; j++)
        {
            int count = ordered.CountAtOrBelow(QuantileRules.Apply(QuantileRule.Math, ordered, Math.Clamp(p + (j * step), 0.02, 0.98)));
            binomial += ordered.ShareOfFirst(count) * (1 - ordered.ShareOfFirst(count));
            variance += sample.Shares.OfFirst(count);
        }

        double ratio = problem.Settings.Critical(sample.Count - 1) / problem.Settings.Critical(degreesOfFreedom);
        double size = variance > 0 ? ((binomial / variance) + 1) * ratio * ratio : sample.KishSize();
        double Limit(double probability)
        {
            double u = RootFinder.Between(u => BetaLaw.Cdf((size + 1) * u, (size + 1) * (1 - u), p) - probability, 0, 1);
            return QuantileRules.Midpoints(sample.Ordered, Math.Clamp((((size + 1) * u) - 0.5) / size, 0, 1));
        }

        double? lower = Math.Pow(1 - p, sample.Count) > 2 * tail ? null : Math.Min(problem.Estimate, Limit(1 - tail));
        double? upper = Math.Pow(p, sample.Count) > 2 * tail ? null : Math.Max(problem.Estimate, Limit(tail));
        return problem.FromLimits(lower, upper, degreesOfFreedom).With(lower == sample.Values[0] || upper == sample.Values[^1] ? CommonNotes.ExtremeLimit : null);
    }
}
