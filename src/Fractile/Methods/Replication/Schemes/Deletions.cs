namespace Fractile;

/// <summary>
/// The jackknife's replicates of one domain. Each group that varies has one for each of its units in the domain,
/// and then one that stands for all its other units, since deleting any of those has the same effect.
/// </summary>
internal sealed class Deletions
{
    private readonly DomainSample sample;
    private readonly ReplicationUnits units;
    private readonly int[] starts;

    public Deletions(DomainSample sample)
    {
        this.sample = sample;
        units = ReplicationUnits.Of(sample);
        starts = new int[Groups.Length + 1];
        for (int group = 0; group < Groups.Length; group++)
        {
            starts[group + 1] = starts[group] + (Groups[group].Varies ? Math.Min(Groups[group].Present + 1, Groups[group].Sampled) : 0);
        }
    }

    public UnitGroup[] Groups => units.Groups;

    /// <summary>The mean over all a group's deletions of the deviation from a center, or of its square.</summary>
    public Average Mean(double[] estimates, int group, double center, bool squared)
    {
        Average average = default;
        for (int i = 0; i < starts[group + 1] - starts[group]; i++)
        {
            double deviation = estimates[starts[group] + i] - center;
            average.Add(squared ? deviation * deviation : deviation, i < Groups[group].Present ? 1 : Groups[group].Sampled - i);
        }

        return average;
    }

    public double[][] Run(IReadOnlyList<IntervalProblem> problems)
    {
        var table = new ReplicateTable(problems, starts[^1]);
        var stages = new DeletedRows.StageRows[sample.Units.Stages.Length];
        for (int stage = 0; stage < stages.Length; stage++)
        {
            stages[stage] = new DeletedRows.StageRows(sample, units, stage);
        }

        return table.Fill(() =>
        {
            DeletedRows[] byStage = Array.ConvertAll(stages, stage => new DeletedRows(sample, stage));
            Reweighting? reweighting = table.NeedsEveryRow ? new Reweighting(sample) : null;
            int number = 0;
            return replicate =>
            {
                // A thread's replicates come in ascending order.
                while (starts[number + 1] <= replicate)
                {
                    number++;
                }

                UnitGroup group = Groups[number];
                int unit = group.Start + replicate - starts[number];
                DeletedRows rows = byStage[group.Stage];
                table.SetQuantiles(replicate, rows, rows.Delete(number, group.Sampled, unit < group.End ? unit : -1));
                if (reweighting is not null)
                {
                    rows.CopyWeights(reweighting.Weights);
                    table.SetFromEveryRow(replicate, reweighting);
                }
            };
        });
    }
}
