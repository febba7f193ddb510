namespace Fractile;

/// <summary>
/// Inverts a distribution function.
/// It needs no bracket, finds the near end of a flat stretch, and gives a root of 10⁻⁵⁰ all its digits.
/// </summary>
internal static class LeastRoot
{
    // Bit patterns this near are within a factor of 2, where the function is smooth enough to interpolate.
    private const long Binade = 1L << 52;
    private const int StepsBetweenHalvings = 6;

    /// <summary>
    /// The least double at which a rising function is 0 or more.
    /// It narrows a range of bit patterns, by halving and then by the Illinois rule.
    /// </summary>
    public static double Of(Func<double, double> rising)
    {
        // Negative doubles are numbered by their negated patterns, so that the numbers are in the doubles' order.
        static double At(long number) => Math.Sign(number) * BitConverter.Int64BitsToDouble(Math.Abs(number));
        long greatest = BitConverter.DoubleToInt64Bits(double.MaxValue);
        double atZero = rising(0);
        long low = atZero >= 0 ? -greatest : 0;
        long high = low + greatest;
        double atLow = atZero >= 0 ? -1 : atZero;
        double atHigh = atZero >= 0 ? atZero : 1;
        bool highMovedLast = false;
        for (int step = 1; high - low > 1; step++)
        {
            bool halves = high - low > Binade || step % StepsBetweenHalvings == 0;
            long next = low + (halves ? (high - low) / 2 : Math.Clamp((long)((high - low) * (atLow / (atLow - atHigh))), 1, high - low - 1));
            double value = rising(At(next));
            if (value >= 0)
            {
                high = next;
                atHigh = value;
                atLow /= highMovedLast && !halves ? 2 : 1;
            }
            else
            {
                low = next;
                atLow = value;
                atHigh /= highMovedLast || halves ? 1 : 2;
            }

            highMovedLast = value >= 0;
        }

        return At(high);
    }
}
