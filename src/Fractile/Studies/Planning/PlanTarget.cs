namespace Fractile;

/// <summary>What a plan must reach at the least cost, or what it may spend on the least standard error.</summary>
public sealed class PlanTarget
{
    private PlanTarget(PlanTargetKind kind, double value) => (Kind, Value) = (kind, Require.Positive(value));

    internal PlanTargetKind Kind { get; }

    internal double Value { get; }

    /// <summary>Whether the precision is given, and not the outlay.</summary>
    internal bool IsPrecision => Kind is PlanTargetKind.StandardError or PlanTargetKind.CoefficientOfVariation;

    /// <summary>A standard error of at most this, in the variable's units.</summary>
    public static PlanTarget StandardError(double value) => new(PlanTargetKind.StandardError, value);

    /// <summary>A standard error of at most this share of the population's quantile, such as 0.05.</summary>
    public static PlanTarget CoefficientOfVariation(double value) => new(PlanTargetKind.CoefficientOfVariation, value);

    /// <summary>Exactly this many units in all, whatever they cost.</summary>
    public static PlanTarget TotalSize(int value) => new(PlanTargetKind.TotalSize, value);

    /// <summary>A cost of at most this.</summary>
    public static PlanTarget Budget(double value) => new(PlanTargetKind.Budget, value);
}

internal enum PlanTargetKind
{
    StandardError,
    CoefficientOfVariation,
    TotalSize,
    Budget,
}
