using System.Text;

namespace Fractile.Cli;

/// <summary>Comma-separated UTF-8 with every digit. Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
internal static class CsvFormat
{
    public static void Write(Sheet sheet, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
        for (int row = -1; row < sheet.RowCount; row++)
        {
            for (int column = 0; column < sheet.Columns.Count; column++)
            {
                Cell cell = row < 0 ? sheet.Columns[column].Name : sheet.Columns[column].Cell(row);
                writer.Write(column == 0 ? "" : ",");
                writer.Write(cell.Kind == CellKind.Number ? cell.ToString() : Escape(cell.ToString()));
            }

            writer.Write('\n');
        }
    }

    private static string Escape(string text)
    {
        if ((text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]) && !Words.TryNumber(text, out _))
        {
            text = "'" + text;
        }

        return text.Any(letter => letter is ',' or ';' or '"' or '\r' or '\n' or '\t') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
