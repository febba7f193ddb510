namespace Fractile.Data;

/// <summary>Tells a file's format by its first bytes.</summary>
internal static class Formats
{
    public static FormatReader Open(InputFile input) =>
        StatisticalFormats.TryOpen(input) ?? new DelimitedReader(input);
}
