namespace Fractile.Cli;

internal static class StudentizedEntries
{
    public static MethodEntry[] All => [];
}
