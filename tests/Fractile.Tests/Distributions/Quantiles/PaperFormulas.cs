using MathNet.Numerics;

namespace Fractile.Tests;

/// <summary>Formulas (2) to (6) and Proposition 1 of Čiginas and Rudys, taken literally: sums over every tuple of counts and every pair of units.</summary>
internal sealed class PaperFormulas
{
    private readonly SmallFrame frame;
    private readonly double[] values;
    private readonly int[][] tuples;

    public PaperFormulas(SmallFrame frame)
    {
        this.frame = frame;
        values = frame.Distinct;
        IEnumerable<int[]> all = [[]];
        foreach (int size in frame.SampleSizes)
        {
            all = all.SelectMany(_ => Enumerable.Range(0, size + 1), (before, count) => (int[])[.. before, count]);
        }

        tuples = [.. all.Where(frame.FallsShort)];
        Influence = [.. frame.Strata.Select((stratum, k) => stratum.Select(x => Free(k) == 0 ? 0 : Factor(k) * (Shift((k, x)) - Shift())).ToArray())];
        for (int k = 0; k < frame.Strata.Length; k++)
        {
            Alpha += (1 - (2.0 * frame.SampleSizes[k] / Size(k))) * TauSquared(k) * Influence[k].Average(g => g * g * g);
            Kappa += TauSquared(k) * TauSquared(k) * Within(k);
            for (int u = k + 1; u < frame.Strata.Length; u++)
            {
                Kappa += 2 * TauSquared(k) * TauSquared(u) * Between(k, u);
            }
        }
    }

    public double[][] Influence { get; }

    public double Alpha { get; }

    public double Kappa { get; }

    /// <summary>The chance that the estimate exceeds the threshold, given that these units are sampled.</summary>
    public double Exceeds(double threshold, params (int Stratum, double Value)[] given)
    {
        double[][] laws = new double[frame.Strata.Length][];
        for (int k = 0; k < laws.Length; k++)
        {
            (int held, int below) = (given.Count(unit => unit.Stratum == k), given.Count(unit => unit.Stratum == k && unit.Value <= threshold));
            (int size, int sample, int marked) = (Size(k) - held, frame.SampleSizes[k] - held, frame.Strata[k].Count(x => x <= threshold) - below);
            laws[k] =
            [
                .. Enumerable.Range(-below, frame.SampleSizes[k] + 1).Select(t =>
                    SpecialFunctions.Binomial(marked, t) * SpecialFunctions.Binomial(size - marked, sample - t) / SpecialFunctions.Binomial(size, sample)),
            ];
        }

        return tuples.Sum(tuple => tuple.Select((t, k) => laws[k][t]).Aggregate((a, b) => a * b));
    }

    private int Size(int k) => frame.Strata[k].Length;

    private int Free(int k) => Size(k) - frame.SampleSizes[k];

    private double Factor(int k) => (Size(k) - 1.0) / Free(k);

    private double TauSquared(int k) => (double)frame.SampleSizes[k] * Free(k) / Size(k);

    // Σ p_i(…)·Δ_i. Formulas (3) to (5) are linear in it.
    private double Shift(params (int, double)[] given) =>
        Enumerable.Range(0, values.Length - 1).Sum(i => Exceeds(values[i], given) * (values[i + 1] - values[i]));

    private double Within(int k)
    {
        if (frame.SampleSizes[k] < 2 || Free(k) < 2)
        {
            return 0;
        }

        (double[] x, double size, double plain, double sum) = (frame.Strata[k], Size(k), Shift(), 0);
        double[] single = Array.ConvertAll(x, value => Shift((k, value)));
        for (int s = 0; s < x.Length; s++)
        {
            for (int r = s + 1; r < x.Length; r++)
            {
                double bracket = Shift((k, x[s]), (k, x[r])) - ((size - 1) / (size - 2) * (single[s] + single[r])) + (size / (size - 2) * plain);
                sum += (size - 2) / Free(k) * (size - 3) / (Free(k) - 1) * bracket * Influence[k][s] * Influence[k][r];
            }
        }

        return sum / (size * (size - 1) / 2);
    }

    private double Between(int k, int u)
    {
        (double plain, double sum) = (Shift(), 0);
        double[] other = Array.ConvertAll(frame.Strata[u], value => Shift((u, value)));
        for (int s = 0; s < Size(k) && Free(k) > 0 && Free(u) > 0; s++)
        {
            double own = Shift((k, frame.Strata[k][s]));
            for (int r = 0; r < Size(u); r++)
            {
                double bracket = Shift((k, frame.Strata[k][s]), (u, frame.Strata[u][r])) - own - other[r] + plain;
                sum += Factor(k) * Factor(u) * bracket * Influence[k][s] * Influence[u][r];
            }
        }

        return sum / (Size(k) * Size(u));
    }
}
