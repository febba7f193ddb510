namespace Fractile.Cli;

internal static class StatisticEntries
{
    public static StatisticEntry[] All => [];
}
