namespace Fractile.Cli;

/// <summary>Rows and columns whose cells are made as they are written.</summary>
internal sealed record Sheet(string Title, int RowCount, IReadOnlyList<Column> Columns);

internal sealed record Column(string Name, CellOf Cell)
{
    /// <summary>The decimals that a person sees on each row. By default, enough for four digits of the column's typical number.</summary>
    public Func<int, int>? Decimals { get; init; }
}
