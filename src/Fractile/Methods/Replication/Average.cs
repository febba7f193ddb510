namespace Fractile;

/// <summary>The mean of the terms that are numbers. It is NaN when there are none.</summary>
internal struct Average
{
    private double sum;

    public int Count { get; private set; }

    public readonly double Value => sum / Count;

    public static Average OfDeviations(ReadOnlySpan<double> terms, double center)
    {
        Average average = default;
        foreach (double term in terms)
        {
            average.Add(term - center);
        }

        return average;
    }

    public static Average OfSquaredDeviations(ReadOnlySpan<double> terms, double center)
    {
        Average average = default;
        foreach (double term in terms)
        {
            average.AddSquare(term - center);
        }

        return average;
    }

    public void Add(double term, int times = 1)
    {
        if (!double.IsNaN(term))
        {
            sum += times * term;
            Count += times;
        }
    }

    public void AddSquare(double term) => Add(term * term);
}
