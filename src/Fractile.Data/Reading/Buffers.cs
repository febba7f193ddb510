namespace Fractile.Data;

/// <summary>Arrays for columns. These methods are not generic, so that they need no JIT.</summary>
internal static class Buffers
{
    /// <summary>An array of exactly this length that begins with the used part of another; the same one if it fits.</summary>
    public static double[] Resize(double[] array, int used, int length) =>
        array.Length == length ? array : (double[])Copy(array, new double[length], used, sizeof(double));

    /// <inheritdoc cref="Resize(double[], int, int)"/>
    public static int[] Resize(int[] array, int used, int length) => array.Length == length ? array : (int[])Copy(array, new int[length], used, sizeof(int));

    /// <summary>The next capacity for an array that must hold so many elements.</summary>
    public static int Grow(int needed) => (int)Math.Min(Array.MaxLength, Math.Max(256, 2L * needed));

    private static Array Copy(Array source, Array target, int count, int elementSize)
    {
        HugePages.Advise(target, elementSize);
        Array.Copy(source, target, count);
        return target;
    }
}
