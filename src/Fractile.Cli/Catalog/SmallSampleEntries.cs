namespace Fractile.Cli;

internal static class SmallSampleEntries
{
    public static MethodEntry[] All => [];
}
