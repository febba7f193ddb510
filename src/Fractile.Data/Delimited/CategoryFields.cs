namespace Fractile.Data;

/// <summary>Numbers the distinct fields that one thread meets in one column, by their bytes, so that no row needs a string.</summary>
internal sealed class CategoryFields
{
    private const ulong Multiplier = 0x9E37_79B9_7F4A_7C15;
    private const int LongestInKey = 7;
    private const ulong HashedFlag = 0xFF;

    // Open addressing. A short field and its length are its key; a longer one's key is a hash, and its bytes decide.
    private ulong[] keys = new ulong[256];
    private int[] slotIds = new int[256];
    private int shift = 64 - 8;

    private byte[] texts = new byte[256];
    private int[] textEnds = new int[64];
    private int[] firstRows = new int[64];
    private int[] codeOfId = new int[64];
    private int[] ids = [];
    private int idCount;
    private int codedCount;

    /// <param name="block">The text.</param>
    /// <param name="rows">The index of the separator before each row.</param>
    /// <param name="field">The column's place in a row.</param>
    public void Parse(TextBlock block, ReadOnlySpan<int> rows, int field)
    {
        int[] rowIds = ids = ids.Length >= rows.Length ? ids : new int[rows.Length + (rows.Length / 4)];
        byte[] bytes = block.Bytes;
        int[] separators = block.Separators;
        for (int row = 0; row < rows.Length; row++)
        {
            int start = separators[rows[row] + field] + 1;
            int length = separators[rows[row] + field + 1] - start;
            ulong key = length <= LongestInKey
                ? (TextBlock.Word(bytes, start) << 8 << (8 * (LongestInKey - length))) | (uint)(length + 1)
                : Hash(bytes, start, length);
            int slot = (int)((key * Multiplier) >> shift);
            rowIds[row] = keys[slot] == key && length <= LongestInKey ? slotIds[slot] : Find(key, slot, bytes.AsSpan(start, length), row);
        }
    }

    /// <summary>Gives the column's codes to the fields that are new in this block. Blocks must come in the file's order.</summary>
    public void AssignCodes(CategoryLevels levels, int firstRow)
    {
        for (; codedCount < idCount; codedCount++)
        {
            codeOfId[codedCount] = levels.CodeOf(TextOf(codedCount), firstRow + firstRows[codedCount]);
        }
    }

    public void WriteCodes(int[] codes, int firstRow, int count)
    {
        int[] rowIds = ids;
        int[] codeOf = codeOfId;
        for (int row = 0; row < count; row++)
        {
            codes[firstRow + row] = codeOf[rowIds[row]];
        }
    }

    private static ulong Hash(byte[] bytes, int start, int length)
    {
        ulong hash = (ulong)length;
        for (int offset = 0; offset < length; offset += 8)
        {
            hash = (hash ^ TextBlock.Word(bytes, start + Math.Min(offset, length - 8))) * Multiplier;
            hash ^= hash >> 32;
        }

        return (hash << 8) | HashedFlag;
    }

    private ReadOnlySpan<byte> TextOf(int id) => texts.AsSpan(textEnds[id], textEnds[id + 1] - textEnds[id]);

    private int Find(ulong key, int slot, ReadOnlySpan<byte> text, int row)
    {
        for (; keys[slot] != 0; slot = (slot + 1) & (keys.Length - 1))
        {
            if (keys[slot] == key && (text.Length <= LongestInKey || text.SequenceEqual(TextOf(slotIds[slot]))))
            {
                return slotIds[slot];
            }
        }

        keys[slot] = key;
        slotIds[slot] = idCount;
        Store(text, row);

        // A sparse table spares mispredicted branches while it fits in the cache.
        if (idCount > keys.Length / (keys.Length < 1 << 15 ? 8 : 2))
        {
            Rehash();
        }

        return idCount - 1;
    }

    private void Store(ReadOnlySpan<byte> text, int row)
    {
        if (idCount + 1 == textEnds.Length)
        {
            textEnds = Buffers.Resize(textEnds, idCount + 1, Buffers.Grow(idCount));
            firstRows = Buffers.Resize(firstRows, idCount, textEnds.Length);
            codeOfId = Buffers.Resize(codeOfId, idCount, textEnds.Length);
        }

        int used = textEnds[idCount];
        if (text.Length > texts.Length - used)
        {
            Array.Resize(ref texts, (long)used + text.Length <= Array.MaxLength ? Buffers.Grow(used + text.Length) : throw new InsufficientMemoryException());
        }

        text.CopyTo(texts.AsSpan(used));
        firstRows[idCount] = row;
        textEnds[++idCount] = used + text.Length;
    }

    private void Rehash()
    {
        ulong[] oldKeys = keys;
        int[] oldIds = slotIds;
        keys = new ulong[2 * oldKeys.Length];
        slotIds = new int[keys.Length];
        shift--;
        for (int old = 0; old < oldKeys.Length; old++)
        {
            if (oldKeys[old] != 0)
            {
                int slot = (int)((oldKeys[old] * Multiplier) >> shift);
                while (keys[slot] != 0)
                {
                    slot = (slot + 1) & (keys.Length - 1);
                }

                keys[slot] = oldKeys[old];
                slotIds[slot] = oldIds[old];
            }
        }
    }
}
