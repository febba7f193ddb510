namespace Fractile;

/// <summary>Estimates again under each of the design's supplied replicate weights, and takes the standard error from the spread.</summary>
public sealed class SuppliedReplicates : IntervalMethod
{
    /// <inheritdoc/>
    public override string Name => "replicate";

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) =>
        design.Replicates is null ? "needs supplied replicate weights" : null;

    internal override Note? StandingNote(SurveyDesign design, Statistic statistic) =>
        design.Replicates!.Type.IsJackknife ? Jackknife.WarningFor(statistic) : null;

    internal override Interval Compute(IntervalProblem problem) => ComputeAll([problem])[0];

    internal override Interval[] ComputeAll(IReadOnlyList<IntervalProblem> problems)
    {
        DomainSample sample = problems[0].Sample;
        ReplicateWeights replicates = sample.Design.Replicates!;
        var table = new ReplicateTable(problems, replicates.Count);
        double[][] estimates = table.Fill(() => table.RowWorker(sample.Values, (r, weights) => StableSort.Gather(replicates.Columns[r], sample.Rows, weights)));
        var intervals = new Interval[problems.Count];
        for (int i = 0; i < intervals.Length; i++)
        {
            IntervalProblem problem = problems[i];
            int empty = GeneratedReplicates.CountEmpty(estimates[i]);
            Interval interval = empty == replicates.Count
                ? Interval.None(CommonNotes.TooFewValues, problem.DesignDegreesOfFreedom)
                : problem.Symmetric(Math.Sqrt(replicates.Variance(estimates[i], problem.Estimate)), problem.DesignDegreesOfFreedom);
            intervals[i] = interval.With(CommonNotes.EmptyReplicates(empty, replicates.Count));
        }

        return intervals;
    }
}
