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
            (long pageCells, long size) = CheckPage(file, ref position, chunk.Codec);
            cells += pageCells;
            unpacked += size;
            if (!Limits.AllowsUnpacking(file.Length, unpacked))
            {
                throw input.UnpacksTooFar();
            }
        }

        Require(cells == rowCount);
    }

    /// <summary>Moves past a page. The numbers are those of the fields of PageHeader in parquet.thrift.</summary>
    private static (long Cells, long UnpackedSize) CheckPage(Stream file, ref long position, CompressionCodec codec)
    {
        ThriftWalker header = WalkerAt(file, position, LongestPageHeader);
        header.Walk(ThriftWalker.PageHeader);
        position += header.Position;
        long size = header.Integer(2) ?? -1;
        long packedSize = header.Integer(3) ?? -1;
        long cells = header.Integer(5, 1) ?? header.Integer(8, 1) ?? 0;
        long dictionaryCount = header.Integer(7, 1) ?? 0;
        long levelsSize = (header.Integer(8, 5) ?? 0) + (header.Integer(8, 6) ?? 0);
        Require(size is >= 0 and <= int.MaxValue && packedSize is >= 0 and <= int.MaxValue && packedSize <= file.Length - position);
        Require(cells >= 0 && dictionaryCount >= 0 && dictionaryCount <= 8 * size && levelsSize >= 0 && levelsSize <= packedSize);
        if (header.Integer(4) is { } checksum)
        {
            Require(Crc32.HashToUInt32(ReadAt(file, position, (int)packedSize)) == (uint)checksum);
        }

        // Snappy's own stream starts with its length once more.
        if (codec == CompressionCodec.SNAPPY && header.Integer(8, 7) != 0 && packedSize > levelsSize)
        {
            Require(WalkerAt(file, position + levelsSize, 10).NextUnsigned() <= (ulong)size);
        }

        position += packedSize;
        return (cells, size);
    }

    private static ThriftWalker WalkerAt(Stream file, long position, int most) => new(ReadAt(file, position, (int)Math.Clamp(file.Length - position, 0, most)));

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
