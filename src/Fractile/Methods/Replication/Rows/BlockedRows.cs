namespace Fractile;

/// <summary>A replicate whose running totals are known at every few rows, so that a quantile scans one block.</summary>
internal abstract class BlockedRows(double[] values, int block) : ReplicateRows(values)
{
    /// <summary>The weight before each block, and then the total.</summary>
    protected abstract ReadOnlySpan<double> BeforeBlocks { get; }

    protected override double WeightOfFirst(int count)
    {
        double within = 0;
        for (int row = count / block * block; row < count; row++)
        {
            within += WeightAt(row);
        }

        return BeforeBlocks[count / block] + within;
    }

    protected override int FirstReaching(double weight)
    {
        int number = OrderedSample.FirstAtLeast(BeforeBlocks[1..^1], weight);
        double before = BeforeBlocks[number];
        int row = number * block;
        int last = Math.Min(row + block, Count) - 1;
        for (double within = WeightAt(row); row < last && before + within < weight;)
        {
            within += WeightAt(++row);
        }

        return row;
    }
}
