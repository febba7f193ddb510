namespace Fractile;

/// <summary>What a method makes of a problem. Whatever is null has a note that says why.</summary>
internal sealed record Interval(double? Lower, double? Upper, double? StandardError, double DegreesOfFreedom)
{
    public Note[] Notes { get; init; } = [];

    /// <summary>The mean of the resamples' estimates less the estimate.</summary>
    public double? Bias { get; init; }

    /// <summary>The level that an interval between order statistics really has.</summary>
    public double? AttainedLevel { get; init; }

    /// <summary>The sample correlation with the auxiliary variable.</summary>
    public double? AuxiliaryCorrelation { get; init; }

    public double? Bandwidth { get; init; }

    /// <summary>The most that a probability of an exact law behind the interval can be off by.</summary>
    public double? ErrorBound { get; init; }

    public static Interval None(Note why, double degreesOfFreedom) => new(null, null, null, degreesOfFreedom) { Notes = [why] };

    public Interval With(Note? note) => note is null ? this : this with { Notes = [.. Notes, note] };
}
