namespace Fractile.Cli;

/// <summary>Lays out a table of estimates for each kind of output.</summary>
internal sealed class EstimateReport(Arguments arguments)
{
    /// <summary>Options that change what is shown, and not what is computed.</summary>
    public static OptionSpec[] Options => [];

    public Report Of(SampleInput sample, List<EstimateRow> rows)
    {
        IReadOnlyList<string> Domain(int row) => rows[row].Estimate.Domain;
        var variable = new Column("variable", row => rows[row].Variable);
        var notes = new Column("notes", row => Cell.Notes(rows[row].Estimate.Notes));
        Sheet Flat()
        {
            Column[] rest = [.. Figures(rows), notes];
            return new Sheet("Estimates", rows.Count, [variable, .. sample.By.ForFlat(Domain, [variable, .. rest]), .. rest]);
        }

        return new Report("estimate", $"Estimates of {Words.Join(sample.Variables)} from {sample.Name}", arguments)
        {
            Results = () => new Sheet("Estimates", rows.Count, [variable, .. sample.By.ForJson(Domain), .. Figures(rows), notes]),
            Flat = Flat,
            Display = () => [Display(sample, rows)],
            Introduction = () => [sample.DescribeDesign()],
            RowNotes = rows.SelectMany(row => row.Estimate.Notes),
        };
    }

    private static List<Column> Figures(List<EstimateRow> rows)
    {
        IEnumerable<Column> WhereGiven(string name, Func<Estimate, double?> figure) =>
            rows.Exists(row => figure(row.Estimate) is not null) ? [new Column(name, row => figure(rows[row].Estimate) ?? Cell.Absent)] : [];

        return
        [
            new("statistic", row => rows[row].Statistic.Spec),
            new("p", row => (rows[row].Statistic.Value as Quantile)?.Probability),
            new("method", row => rows[row].Method),
            new("resolved_method", row => rows[row].Estimate.Method == IntervalMethod.Auto ? rows[row].Estimate.ResolvedMethod.Name : Cell.Absent),
            new("estimate", row => rows[row].Estimate.Value),
            new("se", row => rows[row].Estimate.StandardError),
            new("lower", row => rows[row].Estimate.Lower),
            new("upper", row => rows[row].Estimate.Upper),
            new("level", row => rows[row].Estimate.Level),
            new("df", row => rows[row].Estimate.DegreesOfFreedom),
            new("n", row => rows[row].Estimate.Count),
            .. WhereGiven("bias", estimate => estimate.Bias),
            .. WhereGiven("attained_level", estimate => estimate.AttainedLevel),
            .. WhereGiven("bandwidth", estimate => estimate.Bandwidth),
            .. WhereGiven("correlation", estimate => estimate.AuxiliaryCorrelation),
            .. WhereGiven("error_bound", estimate => estimate.ErrorBound),
        ];
    }

    private static Sheet Display(SampleInput sample, List<EstimateRow> rows)
    {
        Dictionary<string, int> decimals = rows.GroupBy(row => row.Variable).ToDictionary(
            group => group.Key,
            group => Digits.ForEstimates(group.Select(row => row.Estimate.Value), group.Select(row => row.Estimate.StandardError)));
        Column Amount(string name, Func<Estimate, double?> figure) => new(name, row => figure(rows[row].Estimate)) { Decimals = row => decimals[rows[row].Variable] };
        static string MethodOf(EstimateRow row) => row.Estimate.Method == IntervalMethod.Auto ? row.Estimate.ResolvedMethod.Name : row.Method;

        bool oneMethod = rows.TrueForAll(row => MethodOf(row) == MethodOf(rows[0]) && row.Method == rows[0].Method);
        Column?[] columns =
        [
            sample.Variables.Length > 1 ? new("variable", row => rows[row].Variable) : null,
            .. sample.By.ForDisplay(row => rows[row].Estimate.Domain),
            new("statistic", row => StatisticOptions.Describe(rows[row].Statistic)),
            oneMethod ? null : new("method", row => MethodOf(rows[row])),
            new("n", row => rows[row].Estimate.Count),
            Amount("estimate", estimate => estimate.Value),
            Amount("se", estimate => estimate.StandardError),
            Amount("lower", estimate => estimate.Lower),
            Amount("upper", estimate => estimate.Upper),
            rows.Exists(row => row.Estimate.Bias is not null) ? Amount("bias", estimate => estimate.Bias) : null,
            rows.Exists(row => row.Estimate.AttainedLevel is not null) ? new("attained level", row => rows[row].Estimate.AttainedLevel) : null,
            rows.Exists(row => row.Estimate.AuxiliaryCorrelation is not null) ? new("correlation", row => rows[row].Estimate.AuxiliaryCorrelation) : null,
            rows.Exists(row => row.Estimate.Notes.Count > 0) ? new("notes", row => Cell.Notes(rows[row].Estimate.Notes)) : null,
        ];
        string title = $"{Words.Join(sample.Variables)}, with {Digits.Percent(rows[0].Estimate.Level)} intervals{(oneMethod ? $" ({MethodOf(rows[0])})" : "")}";
        return new Sheet(title, rows.Count, [.. columns.OfType<Column>()]);
    }
}
