using Fractile.Data;

namespace Fractile.Cli;

/// <summary>Options for a variable that is known for the whole population.</summary>
internal sealed class AuxiliaryOptions(Arguments arguments)
{
    private readonly string? frame = arguments.Text(Frame);
    private readonly string? column = arguments.Text(Auxiliary);

    public static OptionSpec Frame { get; } = new("--frame", "FILE", "A file with a row for each unit of the population, for --auxiliary.");

    public static OptionSpec Auxiliary { get; } = new("--auxiliary", "COL", "A variable known for the whole population, present in both files.");

    public static OptionSpec[] All => [Frame, Auxiliary];

    /// <summary>The columns to read from the sample.</summary>
    public IEnumerable<ColumnRequest> Requests() => column is null ? [] : [ColumnRequest.Numbers(column)];

    public AuxiliaryVariable? Build(Table sample, SurveyDesign design, CommandContext context)
    {
        if (frame is null || column is null || design.Replicates is not null)
        {
            return null;
        }

        using DataSource source = context.Open(frame);
        return new AuxiliaryVariable(sample.NumberArray(column), context.Read(source, Requests()).NumberArray(column));
    }
}
