namespace Fractile.Data;

/// <summary>A row of totals under a table would count as its largest unit.</summary>
internal static class TotalsRow
{
    /// <summary>Leaves the last row out if it is labelled as a total and its numbers bear that out. Returns the number of rows left.</summary>
    public static int Remove(ColumnData[] columns, int rowCount, string? label, ReadJob job)
    {
        if (rowCount < 3 || label is null || !IsLabel(label))
        {
            return rowCount;
        }

        // A category called Total that occurs higher up too is part of the data.
        if (Array.Exists(columns, column => column.Categories is { } categories && categories[^1] == label && !IsOnlyInLastRow(categories.Codes)))
        {
            return rowCount;
        }

        string row = $"the last row ({job.Locator.Place(rowCount - 1)}, {Messages.Quote(label)})";
        if (!Array.Exists(columns, column => column.Numbers is { } numbers && EndsWithSum(numbers)))
        {
            job.Input.Warn($"{row} was read as data. If it is a summary, delete it.");
            return rowCount;
        }

        job.Input.Warn($"{row} holds the sums of the rows above it, and was left out.");
        foreach (ColumnData column in columns)
        {
            column.Numbers = column.Numbers is null ? null : Buffers.Resize(column.Numbers, rowCount - 1, rowCount - 1);
            if (column.Categories is { } categories)
            {
                string[] levels = IsOnlyInLastRow(categories.Codes) ? categories.Levels[..^1] : categories.Levels;
                column.Categories = new CategoryColumn(Buffers.Resize(categories.Codes, rowCount - 1, rowCount - 1), levels);
            }
        }

        return rowCount - 1;
    }

    private static bool IsLabel(string label) => ColumnNames.Fold(label).TrimEnd(':') is "TOTAL" or "TOTALS" or "GRANDTOTAL" or "SUM" or "AVERAGE" or "MEAN"
        or "SUMME" or "GESAMT" or "INSGESAMT" or "GESAMTERGEBNIS" or "ERGEBNIS" or "TOTALE" or "TOTAAL" or "TOTALT" or "SUMA" or "SUMMA" or "RAZEM";

    private static bool IsOnlyInLastRow(int[] codes) => codes[^1] >= 0 && codes.AsSpan().IndexOf(codes[^1]) == codes.Length - 1;

    private static bool EndsWithSum(double[] numbers)
    {
        double sum = 0;
        foreach (double number in numbers.AsSpan(..^1))
        {
            sum += double.IsNaN(number) ? 0 : number;
        }

        // The cells or their total may have been rounded for display.
        return Math.Abs(numbers[^1] - sum) < 1e-3 * Math.Abs(sum);
    }
}
