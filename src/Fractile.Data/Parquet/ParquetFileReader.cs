using Parquet;
using Parquet.Schema;

namespace Fractile.Data;

/// <summary>Reads a Parquet file, one column of one row group at a time.</summary>
internal sealed class ParquetFileReader : FormatReader
{
    private readonly InputFile input;
    private readonly Stream file;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;

    private ParquetFileReader(InputFile input)
    {
        this.input = input;
        file = input.Seekable();
        ParquetChecks.CheckFooter(file, input);

        // The library only has asynchronous calls. Off the caller's thread they can't wait for its synchronization context.
        reader = Task.Run(() => ParquetReader.CreateAsync(file, new ParquetOptions(), leaveStreamOpen: true)).GetAwaiter().GetResult();
        input.CheckColumnCount(reader.Schema.Fields.Count);

        // Lists, maps and structures are no columns of a table.
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        Columns = [.. fields.Select(Describe)];
        string[] nested = [.. reader.Schema.Fields.Where(field => field is not DataField { IsArray: false }).Select(field => field.Name)];
        LayoutAdvice = nested.Length > 0 ? $"Nested columns can't be read: {Messages.List(nested)}." : null;
    }

    public override IReadOnlyList<ColumnInfo> Columns { get; }

    public static FormatReader Open(InputFile input)
    {
        try
        {
            return new ParquetFileReader(input);
        }
        catch (Exception failure) when (InputFile.IsLibraryFailure(failure))
        {
            throw Damaged(input, failure);
        }
    }

    public override void ReadRows(RowSink rows)
    {
        try
        {
            if (reader.RowGroups.Sum(group => group.RowCount) != reader.Metadata!.NumRows)
            {
                throw new InvalidDataException("The row groups don't add up to the file's rows.");
            }

            rows.Expect(reader.Metadata.NumRows);
            foreach (ParquetRowGroupReader group in reader.RowGroups.Where(group => group.RowCount != 0))
            {
                int rowCount = checked((int)group.RowCount);
                foreach (ColumnBuilder column in rows.Columns)
                {
                    DataField field = fields[column.Index];
                    ParquetChecks.CheckPages(file, group.GetMetadata(field)!.MetaData!, rowCount, input);
                    if (!new ParquetChunk(group, field, rowCount).TryAddTo(column))
                    {
                        throw input.Fault($"column {Messages.Quote(field.Name)} is damaged or in a type or encoding that can't be read. "
                            + "Write it as numbers or text, or in version 1 of the Parquet format.");
                    }

                    rows.Job.Advance(0, 0);
                }

                rows.EndRows(rowCount);
            }
        }
        catch (Exception failure) when (InputFile.IsLibraryFailure(failure))
        {
            throw Damaged(input, failure);
        }
    }

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        base.Dispose();
    }

    private static ColumnInfo Describe(DataField field, int index)
    {
        ColumnType type = field.ClrType == typeof(ReadOnlyMemory<char>) ? ColumnType.Text : TypedCells.TypeOf(field.ClrType);
        return new ColumnInfo(CellText.ColumnName(field.Name, index), type) { IsSinglePrecision = field.ClrType == typeof(float) };
    }

    private static DataFileException Damaged(InputFile input, Exception cause) =>
        input.Fault("the Parquet file was cut short, is damaged, or uses a feature that can't be read. Copy or download it again.", cause);
}
