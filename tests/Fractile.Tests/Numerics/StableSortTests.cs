namespace Fractile.Tests;

public class StableSortTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(5000)]
    public void Orders_as_a_stable_comparison_sort_does(int count)
    {
        var random = new RandomStream(count);
        double[] special = [0.0, -0.0, double.Epsilon, -double.Epsilon, double.MaxValue, double.MinValue];
        Func<double>[] kinds =
        [
            () => 7,
            () => random.NextIndex(41) - 20,
            () => random.NextNormal() * Math.Exp(30 * random.NextNormal()),
            () => special[random.NextIndex(special.Length)],
        ];
        foreach (Func<double> next in kinds)
        {
            double[] values = [.. Enumerable.Range(0, count).Select(_ => next())];
            Assert.Equal(Enumerable.Range(0, count).OrderBy(i => values[i]), StableSort.Order(values));
        }
    }
}
