namespace Fractile.Cli;

internal static class FinitePopulationEntries
{
    public static MethodEntry[] All => [];
}
