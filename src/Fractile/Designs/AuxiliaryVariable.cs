namespace Fractile;

/// <summary>A variable that is known for every unit of the population, and is well correlated with the one being estimated.</summary>
public sealed class AuxiliaryVariable
{
    /// <param name="sampleValues">Its value on each row of the sample.</param>
    /// <param name="populationValues">Its value on each unit of the population, the sampled ones too, in any order.</param>
    public AuxiliaryVariable(IReadOnlyList<double> sampleValues, IReadOnlyList<double> populationValues)
    {
        ArgumentNullException.ThrowIfNull(sampleValues);
        ArgumentNullException.ThrowIfNull(populationValues);
        SampleValues = [.. sampleValues];
        SortedPopulation = StableSort.Sorted([.. populationValues]);
    }

    private AuxiliaryVariable(AuxiliaryVariable other, double[] sampleValues)
    {
        SampleValues = sampleValues;
        SortedPopulation = other.SortedPopulation;
    }

    internal double[] SampleValues { get; }

    internal double[] SortedPopulation { get; }

    /// <summary>The same population under another sample drawn from it, sharing whatever was worked out about the population.</summary>
    internal AuxiliaryVariable ForSample(double[] sampleValues) => new(this, sampleValues);
}
