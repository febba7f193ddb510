namespace Fractile.Cli.Tests;

public class DomainColumnsTests
{
    [Theory]
    [InlineData("1", "Newport (1)")]
    [InlineData("2", "Newport (2)")]
    [InlineData("3", "Leeds")]
    [InlineData("4", "4")]
    public void Codes_that_share_a_label_are_told_apart(string code, string shown)
    {
        var columns = new DomainColumns(["town"], [new() { ["1"] = "Newport", ["2"] = "Newport", ["3"] = "Leeds" }]);
        Assert.Equal(shown, columns.Describe([code]));
        Assert.Equal(shown, columns.ForDisplay(_ => [code]).Single().Cell(0).ToString());
    }
}
