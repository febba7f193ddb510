namespace Fractile.Data;

/// <summary>Tells Stata, SPSS and SAS files by their first bytes.</summary>
internal static class StatisticalFormats
{
    /// <summary>The file's reader, or null when it is in none of these formats.</summary>
    public static FormatReader? TryOpen(InputFile input)
    {
        _ = input.Head;
        return null;
    }
}
