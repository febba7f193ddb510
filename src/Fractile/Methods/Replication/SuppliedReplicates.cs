namespace Fractile;

/// <summary>Estimates again under each of the design's supplied replicate weights, and takes the standard error from the spread.</summary>
public sealed class SuppliedReplicates : IntervalMethod
{
    /// <inheritdoc/>
    public override string Name => "replicate";

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) =>
        design.Replicates is null ? "needs supplied replicate weights" : null;

    internal override Note? StandingNote(SurveyDesign design, Statistic statistic) =>
        statistic is Quantile && design.Replicates!.Type.IsJackknife ? CommonNotes.InconsistentJackknife : null;

    internal override Interval Compute(IntervalProblem problem) => ComputeAll([problem])[0];

    internal override Interval[] ComputeAll(IReadOnlyList<IntervalProblem> problems)
    {
        DomainSample sample = problems[0].Sample;
        ReplicateWeights replicates = sample.Design.Replicates!;
        double[][] estimates = new double[problems.Count][];
        for (int i = 0; i < estimates.Length; i++)
        {
            estimates[i] = new double[replicates.Count];
        }

        Action<int> MakeWorker()
        {
            var reweighting = new Reweighting(sample);
            return r =>
            {
                StableSort.Gather(replicates.Columns[r], sample.Rows, reweighting.Weights);
                bool hasWeight = reweighting.TryOrder(out OrderedSample ordered);
                for (int i = 0; i < estimates.Length; i++)
                {
                    estimates[i][r] = hasWeight ? problems[i].Statistic.OfWeighted(ordered) : double.NaN;
                }
            };
        }

        Workers.For(replicates.Count, problems[0].Settings.Threads, MakeWorker, problems[0].Settings.CancellationToken);
        var intervals = new Interval[problems.Count];
        for (int i = 0; i < intervals.Length; i++)
        {
            int empty = 0;
            foreach (double estimate in estimates[i])
            {
                empty += double.IsNaN(estimate) ? 1 : 0;
            }

            intervals[i] = problems[i]
                .Symmetric(Math.Sqrt(replicates.Variance(estimates[i], problems[i].Estimate)), problems[i].DesignDegreesOfFreedom)
                .With(CommonNotes.EmptyReplicates(empty, replicates.Count));
        }

        return intervals;
    }
}
