namespace Fractile;

/// <summary>Arrays that may have an entry for each of millions of rows. These methods are not generic, so that they need no JIT.</summary>
internal static class RowArrays
{
    // Smaller arrays come from memory that the collector uses again.
    private const int LeastBytesForHugePages = 2 << 20;

    public static double[] Numbers(int length) => (double[])Advise(new double[length], sizeof(double));

    public static int[] Indices(int length) => (int[])Advise(new int[length], sizeof(int));

    public static ulong[] Keys(int length) => (ulong[])Advise(new ulong[length], sizeof(ulong));

    private static Array Advise(Array array, int elementSize)
    {
        if ((long)array.Length * elementSize >= LeastBytesForHugePages)
        {
            HugePages.Advise(array, elementSize);
        }

        return array;
    }
}
