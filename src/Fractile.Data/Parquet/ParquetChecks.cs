using System.Buffers.Binary;
using System.IO.Hashing;
using Parquet.Meta;

namespace Fractile.Data;

/// <summary>Checks the lengths in a Parquet file against the file and each other, before the library allocates by them.</summary>
internal static class ParquetChecks
{
    private const int LongestFooter = 256 << 20;
    private const int MostRowsInGroup = 1 << 27;
    private const int LongestPageHeader = 1 << 16;

    public static void CheckFooter(Stream file, InputFile input)
    {
        byte[] tail = ReadAt(file, file.Length - 8, 8);
        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        Require(tail.AsSpan(4).SequenceEqual("PAR1"u8) && length > 0 && length <= file.Length - 12);
        if (length > LongestFooter)
        {
            throw input.Fault($"the Parquet footer is longer than the limit of {LongestFooter >> 20} MB.");
        }

        new ThriftWalker(ReadAt(file, file.Length - 8 - length, length)).Walk(ThriftWalker.FileMetadata);
    }

    /// <summary>Walks the pages of a column chunk: they must lie in the file, unpack within bounds, and hold the group's rows.</summary>
    public static void CheckPages(Stream file, ColumnMetaData chunk, int rowCount, InputFile input)
    {
        Require(rowCount >= 0 && chunk.NumValues == rowCount);
        if (rowCount > MostRowsInGroup)
        {
            throw input.Fault($"a Parquet row group has more rows than the limit of {Messages.Count(MostRowsInGroup)}.");
        }

        long position = chunk.DictionaryPageOffset is > 0 and long first ? Math.Min(first, chunk.DataPageOffset) : chunk.DataPageOffset;
        long cells = 0;
        long unpacked = 0;
        while (cells < rowCount)
        {
            var header = new ThriftWalker(ReadAt(file, position, (int)Math.Clamp(file.Length - position, 0, LongestPageHeader)));
            header.Walk(ThriftWalker.PageHeader);
            long size = header.Integer(2) ?? -1;
            long packedSize = header.Integer(3) ?? -1;
            long pageCells = header.Integer(5, 1) ?? header.Integer(8, 1) ?? 0;
            long dictionarySize = header.Integer(7, 1) ?? 0;
            position += header.Position;
            Require(size >= 0 && packedSize >= 0 && packedSize <= file.Length - position && pageCells >= 0 && dictionarySize >= 0 && dictionarySize <= 8 * size);
            if (header.Integer(4) is { } checksum)
            {
                Require(Crc32.HashToUInt32(ReadAt(file, position, (int)packedSize)) == (uint)checksum);
            }

            position += packedSize;
            cells += pageCells;
            unpacked += size;
            if (!Limits.AllowsUnpacking(file.Length, unpacked))
            {
                throw input.UnpacksTooFar();
            }
        }

        Require(cells == rowCount);
    }

    private static byte[] ReadAt(Stream file, long position, int length)
    {
        Require(position >= 0 && length <= file.Length - position);
        byte[] bytes = new byte[length];
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException("A length or checksum doesn't fit the file.");
        }
    }
}
