namespace Fractile;

/// <summary>A figure to estimate: a quantile or an L-statistic.</summary>
public abstract class Statistic
{
    private protected Statistic()
    {
    }

    /// <summary>The estimate for a domain that has rows, or NaN when they are too few.</summary>
    internal virtual double Estimate(DomainSample sample) => OfWeighted(sample.Ordered);

    /// <summary>The value under any weights, such as a replicate's; NaN when the rows are too few.</summary>
    internal abstract double OfWeighted(in OrderedSample sample);

    /// <summary>The value for sorted rows of equal weight: a resample, or a whole frame.</summary>
    internal virtual double OfSorted(ReadOnlySpan<double> sorted) => OfWeighted(OrderedSample.EquallyWeighted(sorted));

    /// <summary>The value for a continuous distribution, given by its quantile function on (0, 1).</summary>
    internal abstract double OfDistribution(Func<double, double> quantileFunction);
}
