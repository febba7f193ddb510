namespace Fractile.Data;

/// <summary>The distinct texts of one column of delimited text, in the order of their first appearance.</summary>
internal sealed class CategoryLevels(ColumnData column, TextLayout layout, ReadJob job)
{
    private readonly Dictionary<string, int> codeOfText = [];
    private readonly List<string> levels = [];

    public int CodeOf(ReadOnlySpan<byte> field, int row)
    {
        if (field.Length > Limits.FieldBytes)
        {
            throw column.FieldTooLong(job.Locator, row);
        }

        FieldDecoder.CheckEncoding(field, job.Input, isKept: true);
        string text = FieldDecoder.Text(field);
        if (layout.IsMissing(field, text))
        {
            return -1;
        }

        if (!codeOfText.TryGetValue(text, out int code))
        {
            codeOfText[text] = code = levels.Count;
            levels.Add(text);
        }

        return code;
    }

    public CategoryColumn Complete(int[] codes)
    {
        // Files joined from two programs may spell one stratum both ways. In a classification, though, 250 and 250.0 differ.
        if (levels.Find(level => level is [.., '.' or ',', '0'] && codeOfText.ContainsKey(level[..^2])) is { } twin)
        {
            job.Input.Warn($"column {Messages.Quote(column.Info.Name)} has both {Messages.Quote(twin.AsSpan(..^2))} and {Messages.Quote(twin)}, "
                + "which count as different categories.");
        }

        return new CategoryColumn(codes, levels.ToArray());
    }
}
