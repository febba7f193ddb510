namespace Fractile.Data;

/// <summary>Three-valued logic. In this order, "and" is the minimum and "or" the maximum.</summary>
internal static class Truth
{
    public const byte False = 0;
    public const byte Unknown = 1;
    public const byte True = 2;

    public static byte Of(bool holds) => holds ? True : False;
}

/// <summary>A part of a row filter.</summary>
internal abstract class Condition
{
    public abstract void AddRequests(ColumnNames names, List<ColumnRequest> requests);

    /// <summary>A new array with each row's <see cref="Truth"/>.</summary>
    public abstract byte[] Evaluate(Table table, List<string> warnings);

    protected static ColumnInfo Find(ColumnNames names, string name) => names.Columns[names.IndexOf(name)];
}

internal sealed class Negation(Condition inner) : Condition
{
    public override void AddRequests(ColumnNames names, List<ColumnRequest> requests) => inner.AddRequests(names, requests);

    public override byte[] Evaluate(Table table, List<string> warnings)
    {
        byte[] truths = inner.Evaluate(table, warnings);
        for (int row = 0; row < truths.Length; row++)
        {
            truths[row] = (byte)(Truth.True - truths[row]);
        }

        return truths;
    }
}

/// <summary>Conditions joined by "and", or else by "or".</summary>
internal sealed class Junction(List<Condition> parts, bool needsAll) : Condition
{
    public override void AddRequests(ColumnNames names, List<ColumnRequest> requests) => parts.ForEach(part => part.AddRequests(names, requests));

    public override byte[] Evaluate(Table table, List<string> warnings)
    {
        byte[] truths = parts[0].Evaluate(table, warnings);
        for (int index = 1; index < parts.Count; index++)
        {
            byte[] next = parts[index].Evaluate(table, warnings);
            for (int row = 0; row < truths.Length; row++)
            {
                truths[row] = needsAll ? Math.Min(truths[row], next[row]) : Math.Max(truths[row], next[row]);
            }
        }

        return truths;
    }
}

/// <summary>"is missing", the one test that is never unknown.</summary>
internal sealed class MissingTest(string column) : Condition
{
    public override void AddRequests(ColumnNames names, List<ColumnRequest> requests) =>
        requests.Add(Find(names, column).Type == ColumnType.Number ? ColumnRequest.NumbersAmongText(column) : ColumnRequest.Categories(column));

    public override byte[] Evaluate(Table table, List<string> warnings)
    {
        // The numbers of a value column have had its missing codes applied.
        double[]? numbers = Find(table.Names, column).Type == ColumnType.Number ? table.NumberArray(column) : table.Data(column)?.ValueNumbers;
        int[]? codes = numbers is null ? table.Categories(column).Codes : null;
        byte[] truths = new byte[table.RowCount];
        for (int row = 0; row < truths.Length; row++)
        {
            truths[row] = Truth.Of(numbers is null ? codes![row] < 0 : NumberCells.IsMissing(numbers[row]));
        }

        return truths;
    }
}
