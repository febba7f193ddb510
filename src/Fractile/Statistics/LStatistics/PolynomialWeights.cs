namespace Fractile;

/// <summary>J(s) = 1.</summary>
internal sealed class MeanWeights : RankWeights
{
    public override bool FormsAgree => true;

    public override bool TryFill(Span<double> coefficients, int sampleSize)
    {
        coefficients.Fill(1.0 / coefficients.Length);
        return true;
    }

    public override double Function(double share) => 1;

    public override double Integral(double share) => share;
}

/// <summary>J(s) = 4s − 2, scaled so that the statistic is the mean over pairs of different units.</summary>
internal sealed class GiniWeights : RankWeights
{
    public override bool FormsAgree => true;

    public override bool TryFill(Span<double> coefficients, int sampleSize)
    {
        double count = coefficients.Length;
        double scale = 2 / (count * (count - 1));
        for (int j = 0; j < coefficients.Length; j++)
        {
            coefficients[j] = scale * ((2.0 * j) + 1 - count);
        }

        return count > 1;
    }

    public override double Function(double share) => (4 * share) - 2;

    public override double Integral(double share) => 2 * share * (share - 1);

    // W²/(W² − Σw²), with the denominator summed over pairs so that nothing cancels.
    public override double Correction(in OrderedSample sample)
    {
        double scale = 1 / sample.TotalWeight;
        CompensatedSum pairs = default;
        for (int i = 1; i < sample.Count; i++)
        {
            pairs.Add(sample.Weights[i] * scale * (sample.Cumulative[i - 1] * scale));
        }

        return pairs.Value > 0 ? 0.5 / pairs.Value : double.NaN;
    }
}

/// <summary>J(s) = 6s(1 − s), scaled so that the coefficients add up to 1.</summary>
internal sealed class ParabolicWeights : RankWeights
{
    public override bool TryFill(Span<double> coefficients, int sampleSize)
    {
        double count = coefficients.Length;
        double scale = 6 / (count * (count + 1) * (count + 2));
        for (int j = 0; j < coefficients.Length; j++)
        {
            coefficients[j] = scale * ((j + 1.0) * (count - j));
        }

        return true;
    }

    public override double Function(double share) => 6 * share * (1 - share);

    public override double Integral(double share) => share * share * (3 - (2 * share));
}
