namespace Fractile;

/// <summary>
/// An L-statistic plus and minus a multiple of its standard error. In a simple random sample that is the jackknife's, with the normal critical value
/// (Čiginas and Pumputis, "Calibrated Approximations for L-statistics"). Under any other design it comes by linearization, with Student's.
/// </summary>
public sealed class NormalApproximation : IntervalMethod, ILawEstimator
{
    /// <inheritdoc/>
    public override string Name => "normal";

    EstimatedLaw ILawEstimator.EstimateLaw(IntervalProblem problem, int? sampleSize)
    {
        Interval interval = Compute(problem);
        return interval.StandardError is > 0 and double error
            ? new EstimatedLaw(LawScale.Studentized, level => NormalLaw.Quantile(level), y => NormalLaw.Cdf(y)) { Variance = error * error, Notes = interval.Notes }
            : StudentizedNotes.NoLaw(interval.StandardError is null ? CommonNotes.TooFewValues : CommonNotes.ZeroVariance);
    }

    internal override string? Refusal(SurveyDesign design, Statistic statistic, IntervalSettings settings) =>
        statistic is not LStatistic { Weights: var weights } ? "is for L-statistics only"
        : weights.HasAtoms && !design.IsSimpleRandom ? "takes the winsorized mean only from a simple random sample, as that has no weight function to linearize"
        : null;

    internal override Note? StandingNote(SurveyDesign design, Statistic statistic) => StudentizedNotes.ForJackknifeOf(statistic);

    internal override Interval Compute(IntervalProblem problem)
    {
        DomainSample sample = problem.Sample;
        var statistic = (LStatistic)problem.Statistic;
        if (sample.Design.IsSimpleRandom)
        {
            return LeaveOneOut.For(statistic, sample.Count, sample.Design.FirstStage.SamplingFraction(0)) is { } jackknife
                ? problem.Symmetric(jackknife.StandardError(sample.Values), problem.NormalDegreesOfFreedom)
                : Interval.None(CommonNotes.TooFewValues, problem.NormalDegreesOfFreedom);
        }

        double[] influence = statistic.Influence(sample.Ordered);
        return sample.Design.Replicates is { } replicates ? FromReplicates(problem, influence, replicates) : FromStages(problem, influence);
    }

    private static Interval FromStages(IntervalProblem problem, double[] influence)
    {
        DomainSample sample = problem.Sample;
        double total = sample.Ordered.TotalWeight;
        double[] scores = new double[influence.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = influence[i] * (sample.Weights[i] / total);
        }

        return FromVariance(problem, sample.Units.VarianceOfTotal(scores), influence);
    }

    // Each replicate's weighted mean of the influence values is its linearized change in the estimate.
    private static Interval FromReplicates(IntervalProblem problem, double[] influence, ReplicateWeights replicates)
    {
        DomainSample sample = problem.Sample;
        int[] rows = sample.Rows;
        double leastWeight = OrderedSample.Tolerance * sample.Ordered.TotalWeight;
        double[] changes = new double[replicates.Count];
        int empty = 0;

        void Reweigh(int replicate)
        {
            double[] weights = replicates.Columns[replicate];
            double total = 0;
            double sum = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                total += weights[rows[i]];
                sum += weights[rows[i]] * influence[i];
            }

            changes[replicate] = total > leastWeight ? sum / total : double.NaN;
            Interlocked.Add(ref empty, total > leastWeight ? 0 : 1);
        }

        Workers.For(changes.Length, problem.Settings.Threads, Reweigh, problem.Settings.CancellationToken);
        return FromVariance(problem, replicates.Variance(changes, 0), influence).With(CommonNotes.EmptyReplicates(empty, replicates.Count));
    }

    // Scores that cancel within every stratum leave rounding, which must not pass for a standard error.
    private static Interval FromVariance(IntervalProblem problem, double variance, double[] influence)
    {
        DomainSample sample = problem.Sample;
        double size = 0;
        for (int i = 0; i < influence.Length; i++)
        {
            size += Math.Abs(influence[i]) * (sample.Weights[i] / sample.Ordered.TotalWeight);
        }

        double error = Math.Sqrt(variance);
        return problem.Symmetric(error < 1e-13 * size ? 0 : error, problem.DesignDegreesOfFreedom);
    }
}
