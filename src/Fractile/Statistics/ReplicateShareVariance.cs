namespace Fractile;

/// <summary>The variance of a share from supplied replicate weights. Running totals are kept at every few rows, so that each share costs little.</summary>
internal sealed class ReplicateShareVariance : ShareVariance
{
    private const int Block = 32;

    private readonly ReplicateWeights replicates;
    private readonly double[][] blockTotals;
    private readonly double[] totals;

    public ReplicateShareVariance(DomainSample sample, ReplicateWeights replicates)
        : base(sample)
    {
        this.replicates = replicates;
        blockTotals = new double[replicates.Count][];
        totals = new double[replicates.Count];
        for (int r = 0; r < totals.Length; r++)
        {
            blockTotals[r] = new double[(sample.Count / Block) + 1];
            CompensatedSum total = default;
            for (int block = 1; block < blockTotals[r].Length; block++)
            {
                total.Add(Sum(r, (block - 1) * Block, block * Block));
                blockTotals[r][block] = total.Value;
            }

            totals[r] = WeightOfFirst(r, sample.Count);
            if (!(totals[r] > OrderedSample.Tolerance * sample.Ordered.TotalWeight))
            {
                totals[r] = double.NaN;
                EmptyReplicates++;
            }
        }
    }

    public override int EmptyReplicates { get; }

    public override (double[] Variances, double Error) Sweep()
    {
        double[] variances = new double[Sample.Count + 1];
        double[] below = new double[totals.Length];
        double[] shares = new double[totals.Length];
        double largest = 0;
        for (int count = 1; count <= Sample.Count; count++)
        {
            for (int r = 0; r < shares.Length; r++)
            {
                below[r] += replicates.Columns[r][Sample.Rows[count - 1]];
                shares[r] = below[r] / totals[r];
            }

            variances[count] = replicates.Variance(shares, Sample.Ordered.ShareOfFirst(count));
            largest = Math.Max(largest, variances[count]);
        }

        return (variances, (1e-6 * largest) + Negligible);
    }

    protected override double Compute(int count)
    {
        double[] shares = new double[totals.Length];
        for (int r = 0; r < shares.Length; r++)
        {
            shares[r] = WeightOfFirst(r, count) / totals[r];
        }

        return replicates.Variance(shares, Sample.Ordered.ShareOfFirst(count));
    }

    private double WeightOfFirst(int replicate, int count) => blockTotals[replicate][count / Block] + Sum(replicate, count / Block * Block, count);

    private double Sum(int replicate, int start, int end)
    {
        double[] column = replicates.Columns[replicate];
        double sum = 0;
        foreach (int row in Sample.Rows.AsSpan(start..end))
        {
            sum += column[row];
        }

        return sum;
    }
}
