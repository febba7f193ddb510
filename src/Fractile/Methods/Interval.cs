namespace Fractile;

/// <summary>What a method makes of a problem. Whatever is null has a note that says why.</summary>
internal sealed record Interval(double? Lower, double? Upper, double? StandardError, double DegreesOfFreedom)
{
    // Apart, since a table may hold a million intervals and most have none of these.
    private readonly RareFigures rare = RareFigures.None;

    public Note[] Notes { get; init; } = [];

    /// <summary>The mean of the resamples' estimates less the estimate.</summary>
    public double? Bias { get => rare.Bias; init => rare = rare with { Bias = value }; }

    /// <summary>The level that an interval between order statistics really has.</summary>
    public double? AttainedLevel { get => rare.AttainedLevel; init => rare = rare with { AttainedLevel = value }; }

    /// <summary>The sample correlation with the auxiliary variable.</summary>
    public double? AuxiliaryCorrelation { get => rare.AuxiliaryCorrelation; init => rare = rare with { AuxiliaryCorrelation = value }; }

    public double? Bandwidth { get => rare.Bandwidth; init => rare = rare with { Bandwidth = value }; }

    /// <summary>The most that a probability of an exact law behind the interval can be off by.</summary>
    public double? ErrorBound { get => rare.ErrorBound; init => rare = rare with { ErrorBound = value }; }

    public static Interval None(Note why, double degreesOfFreedom) => new(null, null, null, degreesOfFreedom) { Notes = [why] };

    public Interval With(Note? note) => note is null ? this : this with { Notes = [.. Notes, note] };

    private sealed record RareFigures(double? Bias, double? AttainedLevel, double? AuxiliaryCorrelation, double? Bandwidth, double? ErrorBound)
    {
        public static readonly RareFigures None = new(null, null, null, null, null);
    }
}
