namespace Fractile;

/// <summary>The design as one domain's rows meet it: its units, its degrees of freedom and the variance of a total.</summary>
internal sealed class DomainDesign
{
    private readonly SurveyDesign design;

    /// <param name="design">The whole sample's design.</param>
    /// <param name="rows">The domain's rows, in the order that scores will come in.</param>
    public DomainDesign(SurveyDesign design, int[] rows)
    {
        this.design = design;
        Stages = new DomainStage[design.Stages.Length];
        IsCensus = design.Stages.Length == design.DeclaredStages;
        for (int number = 0; number < Stages.Length; number++)
        {
            Stages[number] = new DomainStage(design, number, rows);
            for (int i = 0; IsCensus && i < Stages[number].GroupCount; i++)
            {
                IsCensus = design.Stages[number].IsTakeAll(Stages[number].DesignGroups[i]);
            }
        }
    }

    public DomainStage[] Stages { get; }

    public DomainStage FirstStage => Stages[0];

    /// <summary>Every stratum and cluster that holds a row of the domain was taken whole.</summary>
    public bool IsCensus { get; }

    /// <summary>First-stage units with a member less strata with one; or one less than the supplied replicates.</summary>
    public int DegreesOfFreedom => design.Replicates is { } replicates ? replicates.Count - 1 : FirstStage.UnitCount - FirstStage.GroupCount;

    /// <summary>The variance of the total of the scores, which are 0 outside the domain. Not for supplied replicate weights.</summary>
    public double VarianceOfTotal(double[] scores)
    {
        double variance = 0;
        foreach (DomainStage stage in Stages)
        {
            variance += stage.Variance(stage.UnitTotals(scores));
        }

        return variance;
    }
}
