using System.Globalization;

namespace Fractile;

/// <summary>One statistic of one domain, with its precision by one method. What can't be computed is null, and a note says why.</summary>
public sealed class Estimate
{
    internal Estimate(Statistic statistic, IntervalMethod method, IntervalMethod resolvedMethod, double? value, Interval interval, double level, int count)
    {
        Statistic = statistic;
        Method = method;
        ResolvedMethod = resolvedMethod;
        Value = value;
        Interval = interval;
        Level = level;
        Count = count;
    }

    /// <summary>The domain's label in each grouping; empty when there are none.</summary>
    public IReadOnlyList<string> Domain { get; internal set; } = [];

    /// <summary>What was estimated.</summary>
    public Statistic Statistic { get; }

    /// <summary>The method that was asked for.</summary>
    public IntervalMethod Method { get; }

    /// <summary>The method that ran. It differs from <see cref="Method"/> for <see cref="IntervalMethod.Auto"/>.</summary>
    public IntervalMethod ResolvedMethod { get; }

    /// <summary>The estimate.</summary>
    public double? Value { get; }

    /// <summary>The standard error. For a method that finds the limits first, it is the interval's length over twice the critical value.</summary>
    public double? StandardError => Interval.StandardError;

    /// <summary>The lower confidence limit.</summary>
    public double? Lower => Interval.Lower;

    /// <summary>The upper confidence limit.</summary>
    public double? Upper => Interval.Upper;

    /// <summary>The confidence level asked for.</summary>
    public double Level { get; }

    /// <summary>The degrees of freedom; infinite for a method that uses none.</summary>
    public double DegreesOfFreedom => Interval.DegreesOfFreedom;

    /// <summary>The domain's rows that have a value and a positive weight.</summary>
    public int Count { get; }

    /// <summary>The size of the simple random sample that would be as precise, at most <see cref="Count"/>.</summary>
    public double? EffectiveCount { get; internal set; }

    /// <summary>From a bootstrap: the mean of the resamples' estimates less the estimate.</summary>
    public double? Bias => Interval.Bias;

    /// <summary>From an interval between order statistics: the level that it really has.</summary>
    public double? AttainedLevel => Interval.AttainedLevel;

    /// <summary>From a method that uses an auxiliary variable: its correlation with the values in the sample.</summary>
    public double? AuxiliaryCorrelation => Interval.AuxiliaryCorrelation;

    /// <summary>From a smoothed bootstrap: the kernel's bandwidth.</summary>
    public double? Bandwidth => Interval.Bandwidth;

    /// <summary>From a method that rests on an exact law: the most that one of its cumulative probabilities can be off by.</summary>
    public double? ErrorBound => Interval.ErrorBound;

    /// <summary>What to know before publishing the figures.</summary>
    public IReadOnlyList<Note> Notes => Interval.Notes;

    internal Interval Interval { get; set; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Show(Value)} ({Show(100 * Level)}% interval {Show(Lower)} to {Show(Upper)}, standard error {Show(StandardError)})";

    private static string Show(double? number) => number?.ToString("G6", CultureInfo.InvariantCulture) ?? "none";
}
