namespace Fractile.Data;

/// <summary>
/// A condition on rows, such as <c>age &gt;= 18 and region in ('North', 'East')</c>. As in SQL, a comparison with a missing value
/// is unknown, even under <c>not</c>, and only rows where the whole condition is true are chosen.
/// </summary>
public sealed class RowFilter
{
    private readonly string expression;
    private readonly Condition condition;

    private RowFilter(string expression)
    {
        this.expression = expression;
        condition = FilterParser.Parse(expression);
    }

    /// <summary>What the latest <see cref="Evaluate"/> found suspect, such as a text that occurs nowhere in its column.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>Parses <c>= == != &lt; &lt;= &gt; &gt;=</c>, <c>in (…)</c>, <c>is missing</c>, <c>and or not</c>, brackets and quoted text.</summary>
    /// <exception cref="FormatException">The message says what was expected, and at which character.</exception>
    public static RowFilter Parse(string expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        return new RowFilter(expression);
    }

    /// <summary>The columns to add to <see cref="DataSource.Read"/>, so that its table can be evaluated.</summary>
    /// <exception cref="DataFileException">The source has no column of a name in the condition.</exception>
    public IReadOnlyList<ColumnRequest> Requests(DataSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        var requests = new List<ColumnRequest>();
        condition.AddRequests(source.Names, requests);
        return requests;
    }

    /// <summary>Whether each row meets the condition.</summary>
    /// <exception cref="InvalidOperationException">The table was read without <see cref="Requests"/>.</exception>
    /// <exception cref="DataFileException">A cell that is ordered against a number holds text.</exception>
    public bool[] Evaluate(Table table)
    {
        ArgumentNullException.ThrowIfNull(table);
        var warnings = new List<string>();
        byte[] truths = condition.Evaluate(table, warnings);
        bool[] chosen = new bool[truths.Length];
        for (int row = 0; row < truths.Length; row++)
        {
            chosen[row] = truths[row] == Truth.True;
        }

        Warnings = warnings;
        return chosen;
    }

    /// <summary>The condition as it was typed.</summary>
    public override string ToString() => expression;
}
