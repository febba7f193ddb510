using static System.FormattableString;

namespace Fractile;

/// <summary>Refuses missing replicate weights, and doubts those that look like factors.</summary>
internal static class ReplicateWeightCheck
{
    public static Note? Run(ReplicateWeights replicates, double[] weights)
    {
        double total = 0;
        for (int r = 0; r < replicates.Count; r++)
        {
            double[] column = replicates.Columns[r];
            Require.Rows(weights.Length, column.Length, nameof(replicates));
            double sum = QuickSum(column);
            if (!double.IsFinite(sum))
            {
                int row = Array.FindIndex(column, weight => !double.IsFinite(weight));
                throw new SurveyDataException("The replicate weight is missing or not finite. Every row needs one.", DataRole.ReplicateWeight, row < 0 ? null : row, r);
            }

            total += sum;
        }

        double ratio = total / replicates.Count / QuickSum(weights);
        return ratio is > 0.6 and < 1.6
            ? null
            : new Note(
                "replicate-weights-scale",
                Invariant($"The replicate weights average {ratio:G3} times the weights. If they are factors, multiply them by the weights, or the intervals are wrong."));
    }

    // Four sums in step, so that the additions overlap.
    private static double QuickSum(ReadOnlySpan<double> terms)
    {
        (double a, double b, double c, double d) = (0, 0, 0, 0);
        for (; terms.Length >= 4; terms = terms[4..])
        {
            (a, b, c, d) = (a + terms[0], b + terms[1], c + terms[2], d + terms[3]);
        }

        return a + b + c + d + CompensatedSum.Of(terms);
    }
}
