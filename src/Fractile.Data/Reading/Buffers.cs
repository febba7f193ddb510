namespace Fractile.Data;

/// <summary>Arrays for columns. They are not cleared, since every element is written before it is read.</summary>
internal static class Buffers
{
    public static double[] Numbers(int length) => GC.AllocateUninitializedArray<double>(length);

    public static int[] Integers(int length) => GC.AllocateUninitializedArray<int>(length);

    /// <summary>An array of exactly this length that begins with the used part of another; the same one if it fits.</summary>
    public static double[] Resize(double[] array, int used, int length) => array.Length == length ? array : (double[])Copy(array, Numbers(length), used);

    /// <inheritdoc cref="Resize(double[], int, int)"/>
    public static int[] Resize(int[] array, int used, int length) => array.Length == length ? array : (int[])Copy(array, Integers(length), used);

    /// <summary>The next capacity for an array that must hold so many elements.</summary>
    public static int Grow(int needed) => (int)Math.Min(Array.MaxLength, Math.Max(256, 2L * needed));

    private static Array Copy(Array source, Array target, int count)
    {
        Array.Copy(source, target, count);
        return target;
    }
}
