namespace Fractile.Data;

/// <summary>A column to read, and in which form. A column may be asked for in both forms, and more than once.</summary>
public sealed class ColumnRequest
{
    private ColumnRequest(string name, ColumnForm form, string[] missingCodes)
    {
        ArgumentNullException.ThrowIfNull(name);
        Name = name;
        Form = form;
        MissingCodes = missingCodes;
    }

    /// <summary>The column's name, resolved as by <see cref="DataSource.Find"/>.</summary>
    public string Name { get; }

    internal ColumnForm Form { get; }

    internal string[] MissingCodes { get; }

    /// <summary>Asks for a column as numbers. Text or infinity in it is an error.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="missingCodes">
    /// Numbers, texts or value labels that mean missing, besides an empty cell, <c>NA</c>, <c>N/A</c>, <c>NaN</c> and <c>.</c>.
    /// The codes of several requests for one column all apply.
    /// </param>
    public static ColumnRequest Numbers(string name, IEnumerable<string>? missingCodes = null) =>
        new(name, ColumnForm.Numbers, missingCodes is null ? [] : new List<string>(missingCodes).ToArray());

    /// <summary>Asks for a column as categories: strata, clusters or domains.</summary>
    public static ColumnRequest Categories(string name) => new(name, ColumnForm.Categories, []);

    /// <summary>Asks for numbers, with <see cref="NumberCells.TextMark"/> where a cell holds text.</summary>
    internal static ColumnRequest NumbersAmongText(string name) => new(name, ColumnForm.NumbersAmongText, []);
}

internal enum ColumnForm
{
    Numbers,
    NumbersAmongText,
    Categories,
}
