namespace Fractile.Data.Tests;

public class TotalsRowTests
{
    [Theory]
    [InlineData("g,y\na,1\nb,2\nTotal,3\n\n", 2, "holds the sums of the rows above it, and was left out")]
    [InlineData("g,h,y\na,a,1\nb,b,2\n,Grand total:,3\n", 2, "was left out")]
    [InlineData("g,y\na,1\nb,2\nAverage,1.5\n", 3, "the last row (line 4, 'Average') was read as data")]
    [InlineData("g,y\na,1\nTotal,2\nTotal,3\n", 3, null)]
    [InlineData("g,y\na,1\nb,2\nc,3\n", 3, null)]
    public void A_row_of_totals_is_left_out_or_reported(string text, int rowCount, string? warning)
    {
        using DataSource source = Read.Open(text);
        Table table = source.Read([ColumnRequest.Categories("g"), ColumnRequest.Numbers("y")]);
        Assert.Equal([rowCount, rowCount, rowCount], [table.RowCount, table.Numbers("y").Count, table.Categories("g").Count]);
        Assert.Equal(table.Categories("g").Distinct(), table.Categories("g").Levels);
        Assert.Equal(warning is null ? 0 : 1, source.Warnings.Count);
        Assert.All(source.Warnings, given => Assert.Contains(warning!, given));
    }
}
