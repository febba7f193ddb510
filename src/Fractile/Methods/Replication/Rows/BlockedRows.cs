using System.Runtime.InteropServices;

namespace Fractile;

/// <summary>A replicate with a weight for every row. Running totals are kept by block, so that a quantile scans one block.</summary>
internal sealed class BlockedRows(double[] values) : ReplicateRows(values)
{
    // Short enough that a plain sum within a block stays far inside the tolerance for equal cumulative weights.
    private const int Block = 8;

    private readonly double[] beforeBlock = new double[((values.Length + Block - 1) / Block) + 1];
    private readonly double[] weights = new double[(values.Length + Block - 1) / Block * Block];

    /// <summary>Fill this, then call <see cref="Total"/>.</summary>
    public Span<double> Weights => weights.AsSpan(0, Count);

    /// <summary>Adds up the weights. It is NaN if one is negative, and then no quantile can be read here.</summary>
    public double Total()
    {
        CompensatedSum total = default;
        long signs = 0;
        for (int block = 1; block < beforeBlock.Length; block++)
        {
            ReadOnlySpan<double> w = weights.AsSpan((block - 1) * Block, Block);
            total.Add(((w[0] + w[1]) + (w[2] + w[3])) + ((w[4] + w[5]) + (w[6] + w[7])));
            beforeBlock[block] = total.Value;
            ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(w);
            signs |= bits[0] | bits[1] | bits[2] | bits[3] | bits[4] | bits[5] | bits[6] | bits[7];
        }

        return TotalWeight = signs < 0 ? double.NaN : total.Value;
    }

    protected override double WeightAt(int row) => weights[row];

    protected override double WeightOfFirst(int count)
    {
        double within = 0;
        for (int row = count / Block * Block; row < count; row++)
        {
            within += weights[row];
        }

        return beforeBlock[count / Block] + within;
    }

    protected override int FirstReaching(double weight)
    {
        int block = OrderedSample.FirstAtLeast(beforeBlock.AsSpan(1..^1), weight);
        int row = block * Block;
        int last = Math.Min(row + Block, Count) - 1;
        for (double within = weights[row]; row < last && beforeBlock[block] + within < weight;)
        {
            within += weights[++row];
        }

        return row;
    }
}
