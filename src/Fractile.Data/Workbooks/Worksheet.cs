using ExcelDataReader;

namespace Fractile.Data;

/// <summary>A row that is not blank. Its empty cells are null.</summary>
internal sealed class SheetRow(int number, object?[] cells, bool isHidden)
{
    public int Number => number;

    public object?[] Cells => cells;

    public bool IsHidden => isHidden;

    public bool HasNumber => Array.Exists(cells, cell => cell is double or int || (cell is string text && SampleRow.IsNumber(text.Trim())));

    public SampleRow ToSample(int start, int end) =>
        new(Array.ConvertAll(cells[start..end], cell => CellText.Trim(TypedCells.Text(cell)).ToString()), number) { Record = number };
}

/// <summary>The rows of the sheet that a workbook stands on, with the first of them kept for finding the header.</summary>
internal sealed class Worksheet
{
    private const int RowsSampled = 60;
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;
    private readonly IExcelDataReader workbook;
    private readonly InputFile input;

    // Ranges merged downwards, by their first row, and for each column the value that such a range still covers.
    private readonly ILookup<int, CellRange> merges;
    private readonly object?[] mergedValues;
    private readonly int[] mergedUntil;
    private int rowNumber;

    public Worksheet(IExcelDataReader workbook, InputFile input)
    {
        (this.workbook, this.input) = (workbook, input);
        Name = workbook.Name ?? "";
        RowCount = workbook.RowCount;
        if (RowCount > MostRows || workbook.FieldCount > MostColumns)
        {
            throw input.Fault($"sheet {Messages.Quote(Name)} is larger than a worksheet can be: "
                + $"{Messages.Count(MostRows)} rows and {Messages.Count(MostColumns)} columns.");
        }

        merges = (workbook.MergeCells ?? []).Where(range => range.ToRow > range.FromRow && range.FromColumn == range.ToColumn)
            .ToLookup(range => range.FromRow + 1);
        mergedValues = new object?[workbook.FieldCount];
        mergedUntil = new int[workbook.FieldCount];
        while (FirstRows.Count < RowsSampled && Next() is { } row)
        {
            if (row.Number >= (input.Options.HeaderRow ?? 0))
            {
                FirstRows.Add(row);
            }
        }
    }

    public string Name { get; }

    public int RowCount { get; }

    public List<SheetRow> FirstRows { get; } = [];

    public static DataFileException Damaged(InputFile input, Exception cause) =>
        input.Fault("the workbook is damaged, or the file is no workbook. Open it in a spreadsheet and save it again.", cause);

    public IEnumerable<SheetRow> RowsFrom(int index)
    {
        for (; index < FirstRows.Count; index++)
        {
            yield return FirstRows[index];
        }

        while (Next() is { } row)
        {
            yield return row;
        }
    }

    private SheetRow? Next()
    {
        try
        {
            while (rowNumber < RowCount && workbook.Read())
            {
                rowNumber++;
                if (ReadCells() is { } cells)
                {
                    FillMerged(cells);
                    return new SheetRow(rowNumber, cells, workbook.RowHeight == 0);
                }
            }

            return null;
        }
        catch (Exception failure) when (InputFile.IsLibraryFailure(failure))
        {
            throw Damaged(input, failure);
        }
    }

    private object?[]? ReadCells()
    {
        object?[]? cells = null;
        for (int column = 0; column < mergedValues.Length; column++)
        {
            object? cell = workbook.GetValue(column);
            if (cell is not null && !(cell is string text && CellText.Trim(text).IsEmpty))
            {
                (cells ??= new object?[mergedValues.Length])[column] = cell;
            }
        }

        return cells;
    }

    /// <summary>A region merged down over its rows is stored in the first of them only, but meant for all.</summary>
    private void FillMerged(object?[] cells)
    {
        if (merges.Count == 0)
        {
            return;
        }

        foreach (CellRange range in merges[rowNumber].Where(range => (uint)range.FromColumn < cells.Length))
        {
            (mergedValues[range.FromColumn], mergedUntil[range.FromColumn]) = (cells[range.FromColumn], range.ToRow + 1);
        }

        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] ??= rowNumber <= mergedUntil[column] ? mergedValues[column] : null;
        }
    }
}
