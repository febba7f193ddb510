namespace Fractile.Data;

/// <summary>
/// Walks a structure in Thrift's compact protocol without building it. Every list and string must fit in the bytes at hand, and every
/// known field must have its declared type, since the library reads a field by its number whatever its type.
/// </summary>
internal sealed class ThriftWalker(byte[] bytes)
{
    private const int DeepestNesting = 32;
    private const int BinaryType = 8;
    private const int ListType = 9;
    private const int StructType = 12;

    // The fields of parquet.thrift's structures, by number from 1.
    private static readonly Shape Number = new(5);
    private static readonly Shape Flag = new(1);
    private static readonly Shape Text = new(BinaryType);
    private static readonly Shape Other = Struct();
    private static readonly Shape KeyValue = Struct(Text, Text);
    private static readonly Shape Statistics = Struct(Text, Text, Number, Number, Text, Text, Flag, Flag);
    private static readonly Shape Time = Struct(Flag, Struct(Other, Other, Other));
    private static readonly Shape LogicalType = Struct(
        Other, Other, Other, Other, Struct(Number, Number), Other, Time, Time, Other, Struct(new Shape(3), Flag), Other, Other, Other, Other, Other);

    private static readonly Shape SchemaElement = Struct(Number, Number, Number, Text, Number, Number, Number, Number, Number, LogicalType);
    private static readonly Shape ColumnMetadata = Struct(
        Number, List(Number), List(Text), Number, Number, Number, Number, List(KeyValue), Number, Number, Number, Statistics,
        List(Struct(Number, Number, Number)), Number, Number, Struct(Number, List(Number), List(Number)));

    private static readonly Shape ColumnChunk = Struct(
        Text, Number, ColumnMetadata, Number, Number, Number, Number, Struct(Other, Struct(List(Text), Text)), Text);
    private static readonly Shape RowGroup = Struct(List(ColumnChunk), Number, Number, List(Struct(Number, Flag, Flag)), Number, Number, Number);

    private readonly Dictionary<int, long> integers = [];

    public static Shape FileMetadata { get; } = Struct(
        Number, List(SchemaElement), Number, List(RowGroup), List(KeyValue), Text, List(Struct(Other)), Other, Text);

    public static Shape PageHeader { get; } = Struct(
        Number, Number, Number, Number, Struct(Number, Number, Number, Number, Statistics), Other, Struct(Number, Number, Flag),
        Struct(Number, Number, Number, Number, Number, Number, Flag, Statistics));

    public int Position { get; private set; }

    public void Walk(Shape shape) => WalkFields(shape, path: 0, depth: 0);

    /// <summary>An integer or flag of the walked structure, or of a structure directly in it.</summary>
    public long? Integer(int field, int innerField = 0) =>
        integers.TryGetValue(innerField == 0 ? field : (field << 8) + innerField, out long value) ? value : null;

    /// <summary>A number in groups of seven bits.</summary>
    public ulong NextUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = NextByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Malformed();
    }

    private static Shape Struct(params Shape[] fields) => new(StructType, fields);

    private static Shape List(Shape element) => new(ListType, element);

    private static InvalidDataException Malformed() => new("A header is malformed.");

    private void WalkFields(Shape? shape, int path, int depth)
    {
        long field = 0;
        for (int header = NextByte(); header != 0; header = NextByte())
        {
            field = header >> 4 == 0 ? NextSigned() : field + (header >> 4);
            Shape? expected = field is < 1 or > byte.MaxValue ? throw Malformed() : shape?.Parts.ElementAtOrDefault((int)field - 1);
            WalkValue(header & 15, expected, depth < 2 ? (path << 8) + (int)field : 0, depth);
        }
    }

    private void WalkValue(int type, Shape? expected, int path, int depth)
    {
        // True and false are two types, and all integers but bytes are written alike.
        int kind = type switch { 2 => 1, 4 or 6 => 5, _ => type };
        if (depth > DeepestNesting || (expected is not null && kind != expected.Type))
        {
            throw Malformed();
        }

        switch (kind)
        {
            case 1:
                integers[path] = type == 1 ? 1 : 0;
                break;
            case 3 or 7:
                Skip(kind == 3 ? 1 : 8);
                break;
            case 5:
                integers[path] = NextSigned();
                break;
            case BinaryType:
                Skip((long)NextUnsigned());
                break;
            case ListType:
                int header = NextByte();
                for (ulong left = header >> 4 == 15 ? NextUnsigned() : (ulong)header >> 4; left > 0; left--)
                {
                    // In a list, a flag takes a byte like any other element.
                    WalkValue((header & 15) is 1 or 2 ? 3 : header & 15, expected?.Parts[0], 0, Math.Max(2, depth + 1));
                }

                break;
            case StructType:
                WalkFields(expected, path, depth + 1);
                break;
            default:
                throw Malformed();
        }
    }

    private void Skip(long count) => Position += count >= 0 && count <= bytes.Length - Position ? (int)count : throw Malformed();

    private byte NextByte() => Position < bytes.Length ? bytes[Position++] : throw Malformed();

    private long NextSigned()
    {
        ulong zigzag = NextUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    /// <summary>A type of the protocol, with a structure's fields or a list's element.</summary>
    internal sealed record Shape(int Type, params Shape[] Parts);
}
