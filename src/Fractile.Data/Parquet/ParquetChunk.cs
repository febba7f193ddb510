using System.Text;
using System.Text.Unicode;
using Parquet;
using Parquet.Schema;

namespace Fractile.Data;

/// <summary>One column of one row group.</summary>
internal sealed class ParquetChunk(ParquetRowGroupReader group, DataField field, int rowCount)
{
    /// <summary>Adds the cells, unless they are damaged or the library lacks their type or encoding.</summary>
    public bool TryAddTo(ColumnBuilder column)
    {
        try
        {
            // The library's call for an unknown type binds dynamically, which takes a second to start.
            return TryAdd<double>(column, column.AddNumber)
                || TryAdd<int>(column, value => column.AddNumber(value))
                || TryAdd<long>(column, value => TypedCells.AddInteger(column, value))
                || TryAdd<ReadOnlyMemory<char>>(column, text => column.AddText(text.Span))
                || TryAdd<float>(column, value => column.AddNumber(value))
                || TryAddRare(column);
        }
        catch (Exception failure) when (InputFile.IsLibraryFailure(failure))
        {
            return false;
        }
    }

    // Older writers don't mark their strings as such.
    private bool TryAddRare(ColumnBuilder column) =>
        TryAdd<ReadOnlyMemory<byte>>(column, bytes => TypedCells.Add(column, Utf8.IsValid(bytes.Span) ? Encoding.UTF8.GetString(bytes.Span) : bytes.ToArray()))
        || TryAddBoxed<bool>(column) || TryAddBoxed<short>(column) || TryAddBoxed<sbyte>(column) || TryAddBoxed<byte>(column)
        || TryAddBoxed<ushort>(column) || TryAddBoxed<uint>(column) || TryAddBoxed<ulong>(column) || TryAddBoxed<decimal>(column)
        || TryAddBoxed<DateTime>(column) || TryAddBoxed<DateOnly>(column) || TryAddBoxed<TimeSpan>(column) || TryAddBoxed<TimeOnly>(column)
        || TryAddBoxed<Guid>(column);

    private bool TryAddBoxed<T>(ColumnBuilder column)
        where T : struct => TryAdd<T>(column, value => TypedCells.Add(column, value));

    private bool TryAdd<T>(ColumnBuilder column, Action<T> add)
        where T : struct
    {
        if (field.ClrType != typeof(T))
        {
            return false;
        }

        var values = new T[rowCount];
        int[]? levels = field.MaxDefinitionLevel > 0 ? new int[rowCount] : null;
        Task.Run(() => group.ReadRawAsync<T>(field, values, levels?.AsMemory(), null).AsTask()).GetAwaiter().GetResult();

        // The values leave out the nulls, which the levels mark.
        for (int row = 0, next = 0; row < rowCount; row++)
        {
            if (levels is not null && levels[row] != field.MaxDefinitionLevel)
            {
                column.AddMissing();
            }
            else
            {
                add(values[next++]);
            }
        }

        return true;
    }
}
