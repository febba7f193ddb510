using System.Globalization;
using System.Text;

namespace Fractile.Cli;

/// <summary>The result document, one row to a line. It is written by hand because loading System.Text.Json is a tenth of a short run.</summary>
internal sealed class JsonFormat(TextWriter writer)
{
    /// <summary>The format's version. Fields may be added under it; none may go or change its meaning.</summary>
    public const int Schema = 1;

    public static void Write(Report report, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16, leaveOpen: true);
        var json = new JsonFormat(writer);
        Sheet results = report.Results();
        writer.Write($"{{\"schema\": {Schema}, \"version\": \"{Application.Version}\", \"command\": \"{report.Command}\",\n \"settings\": ");
        json.Write(Cell.Record([.. report.Settings]));
        writer.Write(",\n \"notes\": ");
        json.Write(Cell.Notes(report.Notes));
        writer.Write(",\n \"results\": [");
        for (int row = 0; row < results.RowCount; row++)
        {
            writer.Write(row == 0 ? "\n  {" : ",\n  {");
            bool isFirst = true;
            for (int column = 0; column < results.Columns.Count; column++)
            {
                json.WriteField(results.Columns[column].Name, results.Columns[column].Cell(row), ref isFirst);
            }

            writer.Write('}');
        }

        writer.Write("]}\n");
    }

    public void Write(Cell cell)
    {
        switch (cell.Kind)
        {
            case CellKind.Number:
                WriteNumber(cell.Number);
                break;
            case CellKind.Text:
                WriteText(cell.Text);
                break;
            case CellKind.Flag:
                writer.Write(cell.ToString());
                break;
            case CellKind.List:
                WriteList(cell.Items.Length, i => cell.Items[i]);
                break;
            case CellKind.Notes:
                WriteList(cell.NoteList.Count, i => Cell.Record(new("code", cell.NoteList[i].Code), new("message", cell.NoteList[i].Message)));
                break;
            case CellKind.Record:
                WriteRecord(cell.Fields);
                break;
            default:
                writer.Write("null");
                break;
        }
    }

    private void WriteList(int count, CellOf item)
    {
        writer.Write('[');
        for (int i = 0; i < count; i++)
        {
            writer.Write(i == 0 ? "" : ", ");
            Write(item(i));
        }

        writer.Write(']');
    }

    private void WriteRecord(Field[] fields)
    {
        writer.Write('{');
        bool isFirst = true;
        foreach (Field field in fields)
        {
            WriteField(field.Name, field.Value, ref isFirst);
        }

        writer.Write('}');
    }

    private void WriteField(string name, Cell value, ref bool isFirst)
    {
        if (value.Kind != CellKind.Absent)
        {
            writer.Write(isFirst ? "" : ", ");
            WriteText(name);
            writer.Write(": ");
            Write(value);
            isFirst = false;
        }
    }

    private void WriteNumber(double number)
    {
        Span<char> digits = stackalloc char[32];
        _ = double.IsInteger(number) && Math.Abs(number) < 1L << 53
            ? ((long)number).TryFormat(digits, out int length, default, CultureInfo.InvariantCulture)
            : number.TryFormat(digits, out length, "R", CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
    }

    private void WriteText(string text)
    {
        writer.Write('"');
        int start = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is '"' or '\\' || TerminalText.IsUnsafe(text[i]))
            {
                writer.Write(text.AsSpan(start..i));
                writer.Write(TerminalText.IsUnsafe(text[i]) ? $"\\u{(int)text[i]:x4}" : $"\\{text[i]}");
                start = i + 1;
            }
        }

        writer.Write(text.AsSpan(start));
        writer.Write('"');
    }
}
