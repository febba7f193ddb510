namespace Fractile.Tests;

public class ExactSumTests
{
    [Theory]
    [InlineData("0p0", 0, new double[0])]
    [InlineData("-3p-2", -0.75, new[] { -1, 0.25 })]
    [InlineData("1p-1074", double.Epsilon, new[] { double.MaxValue, double.Epsilon, -double.MaxValue })]
    [InlineData("1p-55", 2.7755575615628914E-17, new[] { 0.1, 0.2, -0.3 })]
    [InlineData("9007199254740991p972", double.PositiveInfinity, new[] { double.MaxValue, double.MaxValue })]
    [InlineData("overflow", double.NaN, new[] { 1, double.PositiveInfinity })]
    public void Nothing_is_rounded_until_the_end(string text, double value, double[] terms)
    {
        ExactSum sum = Of(terms);
        Assert.Equal((text, value), (sum.ToString(), sum.Value));
        Assert.Equal((text, value), (ExactSum.Parse(text).ToString(), ExactSum.Parse(text).Value));
    }

    [Fact]
    public void Two_terms_round_as_the_processor_rounds_them()
    {
        double[] terms = WildTerms();
        for (int i = 1; i < terms.Length; i++)
        {
            Assert.Equal(terms[i - 1] + terms[i], Of([terms[i - 1], terms[i]]).Value);
        }
    }

    [Fact]
    public void Order_and_splitting_change_nothing()
    {
        double[] terms = WildTerms();
        var merged = new ExactSum();
        foreach (double[] part in terms.Order().Chunk(77))
        {
            merged.Add(ExactSum.Parse(Of(part).ToString()));
        }

        Assert.Equal(Of(terms).ToString(), merged.ToString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("1.5p0")]
    [InlineData("1p-1075")]
    [InlineData("1p2147483647")]
    public void Other_text_is_refused(string text) => Assert.Throws<FormatException>(() => ExactSum.Parse(text));

    private static double[] WildTerms()
    {
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, 1000).Select(_ => Math.ScaleB(random.NextNormal(), random.NextIndex(120) - 60))];
    }

    private static ExactSum Of(double[] terms)
    {
        var sum = new ExactSum();
        Array.ForEach(terms, sum.Add);
        return sum;
    }
}
