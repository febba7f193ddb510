namespace Fractile.Data;

internal static class CompoundFile
{
    public static void Check(Stream file) => _ = file.Length;
}
