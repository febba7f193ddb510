namespace Fractile.Data;

/// <summary>The outcomes of a comparison that make it true.</summary>
[Flags]
internal enum Relation
{
    Less = 1,
    Equal = 2,
    Greater = 4,
}

/// <summary>A column compared with a number, a text, a value label or another column. Equality may be with any of several values.</summary>
internal sealed class Comparison(string column, Relation relation, List<Token> values) : Condition
{
    private bool IsEquality => relation == Relation.Equal;

    public override void AddRequests(ColumnNames names, List<ColumnRequest> requests)
    {
        ColumnInfo info = Find(names, column);
        if (OtherColumn(names) is { } other)
        {
            requests.Add(ColumnRequest.Numbers(column));
            requests.Add(ColumnRequest.Numbers(other));
            return;
        }

        foreach (Token value in values)
        {
            requests.Add(NumbersMeant(value, info).Length > 0 ? ColumnRequest.NumbersAmongText(column) : ColumnRequest.Categories(column));
        }
    }

    public override byte[] Evaluate(Table table, List<string> warnings)
    {
        ColumnInfo info = Find(table.Names, column);
        byte[] truths = new byte[table.RowCount];
        if (OtherColumn(table.Names) is { } other)
        {
            double[] left = table.NumberArray(column);
            double[] right = table.NumberArray(other);
            for (int row = 0; row < truths.Length; row++)
            {
                truths[row] = Compare(left[row], right[row]);
            }

            return truths;
        }

        var texts = new List<Token>();
        foreach (Token value in values)
        {
            double[] numbers = NumbersMeant(value, info);
            bool occurs = false;
            foreach (double number in numbers)
            {
                occurs |= CompareNumbers(table, number, truths);
            }

            if (numbers.Length == 0)
            {
                texts.Add(value);
            }
            else if (IsEquality && !occurs)
            {
                warnings.Add($"No row has {Messages.Quote(value.Text)} in column {Messages.Quote(info.Name)}.");
            }
        }

        if (texts.Count > 0)
        {
            CompareTexts(table, info, texts, truths, warnings);
        }

        return truths;
    }

    /// <summary>The column on the right, if it is one: a name in backticks, or a bare name after an ordering sign.</summary>
    private string? OtherColumn(ColumnNames names)
    {
        Token value = values[0];
        if (value.Kind == TokenKind.Name || (!IsEquality && value.Kind == TokenKind.Word && names.HasSimilar(value.Text)))
        {
            return value.Text;
        }

        return null;
    }

    /// <summary>The numbers that a value stands for in a column: itself, or the codes that it labels. None if it is text.</summary>
    private double[] NumbersMeant(Token value, ColumnInfo info)
    {
        if (value.Kind == TokenKind.Number && info.Type != ColumnType.Date && NumberText.TryParseTyped(value.Text, out double typed))
        {
            // Long ids differ in digits that a double drops.
            return IsEquality && Math.Abs(typed) >= 1L << 53 && value.Text.All(char.IsAsciiDigit) ? [] : [info.AsStored(typed)];
        }

        if (value.Kind == TokenKind.Number && !IsEquality)
        {
            throw new DataFileException($"Column {Messages.Quote(info.Name)} holds dates. Compare it with a quoted date, such as '2024-12-31'.");
        }

        if (info.Type != ColumnType.Number)
        {
            return [];
        }

        double[] codes = info.CodesLabelled(value.Text);
        if (codes.Length == 0 && NumberText.TryParseTyped(value.Text, out typed))
        {
            return [info.AsStored(typed)];
        }

        return IsEquality || codes.Length == 1 ? codes : throw NotOrdered(info, value);
    }

    /// <summary>Adds the rows that meet the comparison, and tells whether there are any.</summary>
    private bool CompareNumbers(Table table, double number, byte[] truths)
    {
        int met = 0;
        double[] cells = table.NumberArray(column);
        for (int row = 0; row < truths.Length; row++)
        {
            byte truth = Compare(cells[row], number);
            if (truth == Truth.Unknown && NumberCells.IsTextMark(cells[row]))
            {
                truth = IsEquality ? Truth.False : throw table.TextAmongNumbers(column);
            }

            met |= truth;
            truths[row] = Math.Max(truths[row], truth);
        }

        return (met & Truth.True) != 0;
    }

    private byte Compare(double left, double right)
    {
        int outcome = (left < right ? (int)Relation.Less : 0) | (left == right ? (int)Relation.Equal : 0) | (left > right ? (int)Relation.Greater : 0);
        return outcome == 0 ? Truth.Unknown : Truth.Of((outcome & (int)relation) != 0);
    }

    private void CompareTexts(Table table, ColumnInfo info, List<Token> texts, byte[] truths, List<string> warnings)
    {
        CategoryColumn categories = table.Categories(column);
        bool[] holds = new bool[categories.Levels.Length];
        foreach (Token text in texts)
        {
            if (!IsEquality && !NumberText.TryParseTyped(text.Text, out _) && holds.Length > 0 && Array.TrueForAll(categories.Levels, SampleRow.IsNumber))
            {
                throw NotOrdered(info, text);
            }

            if (!IsEquality && (IsLocalDate(text.Text) ? text.Text : Array.Find(categories.Levels, IsLocalDate)) is { } date)
            {
                throw new DataFileException(
                    $"Dates such as {Messages.Quote(date)} can't be ordered in column {Messages.Quote(info.Name)}. Write them as 2024-12-31.");
            }

            // A code outranks a label that happens to spell another code.
            bool isCode = Array.IndexOf(categories.Levels, text.Text) >= 0;
            bool occurs = false;
            for (int level = 0; level < holds.Length; level++)
            {
                bool isLabelled = IsEquality && !isCode && categories.LevelLabels?[level]?.Trim() == text.Text;
                bool meets = isLabelled || CompareText(categories.Levels[level], text.Text);
                holds[level] |= meets;
                occurs |= meets;
            }

            if (IsEquality && !occurs)
            {
                warnings.Add(NeverOccurs(table.Names, info, categories, text));
            }
        }

        double[]? valueNumbers = table.Data(column)!.ValueNumbers;
        int[] codes = categories.Codes;
        for (int row = 0; row < truths.Length; row++)
        {
            bool isMissing = codes[row] < 0 || (valueNumbers is not null && double.IsNaN(valueNumbers[row]));
            truths[row] = Math.Max(truths[row], isMissing ? Truth.Unknown : Truth.Of(holds[codes[row]]));
        }
    }

    /// <summary>Texts are ordered by character, which suits ISO dates and codes. Two numbers are ordered as numbers: '9' before '10'.</summary>
    private bool CompareText(string cell, string text) =>
        !IsEquality && NumberText.TryParseTyped(text, out double right) && NumberText.TryParseTyped(cell, out double left)
            ? Compare(left, right) == Truth.True
            : Compare(string.CompareOrdinal(cell, text), 0) == Truth.True;

    /// <summary>Whether text is a date with the year last, whose characters don't give its order.</summary>
    private static bool IsLocalDate(string text) =>
        text.Split(' ')[0].Split('/', '.', '-') is [{ Length: 1 or 2 } first, { Length: >= 1 and <= 3 }, { Length: 2 or 4 } year]
        && first.All(char.IsAsciiDigit) && year.All(char.IsAsciiDigit) && (year.Length == 4 || text.Contains('/'));

    private static string NeverOccurs(ColumnNames names, ColumnInfo info, CategoryColumn categories, Token text)
    {
        string advice;
        if (CellText.IsMissing(text.Text))
        {
            advice = "To test for a missing value, write 'is missing' or 'is not missing'.";
        }
        else if (text.Kind == TokenKind.Word && names.HasSimilar(text.Text))
        {
            advice = "To compare with the column of that name, put the name in backticks.";
        }
        else
        {
            string[] known = [.. (categories.LevelLabels ?? []).OfType<string>(), .. categories.Levels];
            advice = Spelling.Nearest(text.Text, known) is { } nearest ? $"Did you mean {Messages.Quote(nearest)}?"
                : known.Length == 0 ? "It is empty." : $"It has {Messages.List(known)}.";
        }

        return $"No row has {Messages.Quote(text.Text)} in column {Messages.Quote(info.Name)}. {advice}";
    }

    private static DataFileException NotOrdered(ColumnInfo info, Token value) =>
        new($"Column {Messages.Quote(info.Name)} holds numbers, and {Messages.Quote(value.Text)} is neither a number, a column nor the label of one code.");
}
