namespace Fractile;

/// <summary>A replicate that is written out as a weight for each row.</summary>
internal sealed class ListedRows(double[] values) : BlockedRows(values, Block)
{
    private const int Block = 8;

    private readonly double[] beforeBlocks = new double[((values.Length + Block - 1) / Block) + 1];
    private readonly double[] weights = new double[(values.Length + Block - 1) / Block * Block];

    /// <summary>Fill this, then call <see cref="Total"/>.</summary>
    public Span<double> Weights => weights.AsSpan(0, Count);

    protected override ReadOnlySpan<double> BeforeBlocks => beforeBlocks;

    /// <summary>Takes up the weights as they now are, and returns their total.</summary>
    public double Total()
    {
        CompensatedSum total = default;
        for (int block = 1; block < beforeBlocks.Length; block++)
        {
            ReadOnlySpan<double> w = weights.AsSpan((block - 1) * Block, Block);
            total.Add(w[0] + w[1] + (w[2] + w[3]) + (w[4] + w[5] + (w[6] + w[7])));
            beforeBlocks[block] = total.Value;
        }

        return TotalWeight = total.Value;
    }

    protected override double WeightAt(int row) => weights[row];
}
