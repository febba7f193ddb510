namespace Fractile;

/// <summary>A domain's sorted values under other weights, such as a replicate's. Its space is used again for each set, so each thread needs its own.</summary>
internal sealed class Reweighting(DomainSample sample)
{
    private readonly double[] values = GC.AllocateUninitializedArray<double>(sample.Count);
    private readonly double[] cumulative = GC.AllocateUninitializedArray<double>(sample.Count);

    /// <summary>Fill this with a weight for each of the sample's values, then call <see cref="TryOrder"/>, which overwrites it.</summary>
    public double[] Weights { get; } = GC.AllocateUninitializedArray<double>(sample.Count);

    /// <summary>Drops the rows of zero weight. False when the domain is left with no weight.</summary>
    public bool TryOrder(out OrderedSample ordered)
    {
        double[] weights = Weights;
        double[] all = sample.Values;
        CompensatedSum total = default;
        int count = 0;
        bool hasNegative = false;
        for (int i = 0; i < weights.Length; i++)
        {
            // Without a branch: whether a replicate drops a row can't be predicted.
            double weight = weights[i];
            total.Add(weight);
            weights[count] = weight;
            values[count] = all[i];
            cumulative[count] = total.Value;
            count += weight != 0 ? 1 : 0;
            hasNegative |= weight < 0;
        }

        ordered = new OrderedSample(values.AsSpan(0, count), weights.AsSpan(0, count), cumulative.AsSpan(0, count), hasNegative);
        return total.Value > OrderedSample.Tolerance * sample.Ordered.TotalWeight;
    }
}
