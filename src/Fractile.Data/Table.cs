namespace Fractile.Data;

/// <summary>The columns that were asked of a <see cref="DataSource"/>, in memory. Names are resolved as by <see cref="DataSource.Find"/>.</summary>
public sealed class Table
{
    private readonly ColumnNames names;
    private readonly ColumnData[] columns;
    private readonly RowLocator locator;

    internal Table(ColumnNames names, ColumnData[] columns, int rowCount, RowLocator locator)
    {
        this.names = names;
        this.columns = columns;
        this.locator = locator;
        RowCount = rowCount;
    }

    /// <summary>The number of rows, without the header and empty lines.</summary>
    public int RowCount { get; }

    internal ColumnNames Names => names;

    /// <summary>A column that was asked for as numbers. NaN is missing.</summary>
    /// <exception cref="InvalidOperationException">The column was not asked for as numbers.</exception>
    public IReadOnlyList<double> Numbers(string name) => NumberArray(name);

    /// <summary>A column that was asked for as categories.</summary>
    /// <exception cref="InvalidOperationException">The column was not asked for as categories.</exception>
    public CategoryColumn Categories(string name) => Data(name)?.Categories ?? throw NotRequested(name, "categories");

    /// <summary>The table's own array, of length <see cref="RowCount"/>.</summary>
    internal double[] NumberArray(string name) => Data(name)?.Numbers ?? throw NotRequested(name, "numbers");

    /// <summary>Where a row, counted from 0, stands in the file: "wages.csv, line 17".</summary>
    internal string Locate(int row) => locator.Locate(row);

    /// <summary>What was read of a column, or null.</summary>
    internal ColumnData? Data(string name)
    {
        int index = names.IndexOf(name);
        return Array.Find(columns, column => column.Index == index);
    }

    /// <summary>The error for a column that was allowed to hold text and then had to be all numbers.</summary>
    internal DataFileException TextAmongNumbers(string name) => Data(name)!.NumberCells!.Refusal(locator, isForFilter: true);

    private static InvalidOperationException NotRequested(string name, string form) => new($"Column {Messages.Quote(name)} was not read as {form}.");
}
