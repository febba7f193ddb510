namespace Fractile.Cli;

internal static class ReplicationEntries
{
    public static MethodEntry[] All =>
    [
        new(
            "replicate",
            "Every statistic, with supplied replicate weights.",
            "The spread of the estimate over the file's replicate weights. Choose it to match the figures that the file's publisher gives.",
            [],
            _ => new SuppliedReplicates()),
    ];
}
