namespace Fractile;

/// <summary>Gives each allocation that a plan tries its exact variance, once, and keeps count of the work.</summary>
internal sealed class AllocationJudge(RankedPopulation population, double probability, double[] costs, int threads, CancellationToken cancellationToken)
{
    // What any law costs to set up, in the steps of ExactEffort.
    private const double Overhead = 1e6;

    private readonly Dictionary<string, Allocation> known = [];

    public double Work { get; private set; }

    public double CostOf(int[] sizes)
    {
        CompensatedSum cost = default;
        for (int k = 0; k < sizes.Length; k++)
        {
            cost.Add(costs[k] * sizes[k]);
        }

        return cost.Value;
    }

    /// <exception cref="SurveyDataException">Its law is out of reach.</exception>
    public Allocation Judge(int[] sizes)
    {
        string key = string.Join(',', sizes);
        return known.GetValueOrDefault(key) ?? (known[key] = ToAllocation(sizes, Solve(sizes, ExactEffort.Repeated, ExactDepth.Law)));
    }

    /// <summary>The same allocation with the narrower bracket that one law on a frame gets, where it has a bracket at all.</summary>
    public Allocation Confirm(Allocation allocation) =>
        allocation.IsBracketed ? ToAllocation(allocation.Sizes, Solve(allocation.Sizes, ExactEffort.Frame, ExactDepth.Law)) : allocation;

    /// <summary>Each stratum's variance of the influence values, per unit of the population: g itself grows with the weight N/n.</summary>
    public double[] Spreads(int[] sizes)
    {
        StratumTerms[] strata = Solve(sizes, ExactEffort.Repeated, ExactDepth.Influence).Influence[0];
        double[] spreads = new double[sizes.Length];
        for (int k = 0; k < sizes.Length; k++)
        {
            (double size, double fraction) = (population.Sizes[k], (double)sizes[k] / population.Sizes[k]);
            spreads[k] = size < 2 ? 0 : strata[k].MeanSquare * fraction * fraction * size / (size - 1);
        }

        return spreads;
    }

    private Allocation ToAllocation(int[] sizes, ExactQuantileSolver solved) => new(sizes, CostOf(sizes), solved.Laws[0], solved.IsBracketed);

    private ExactQuantileSolver Solve(int[] sizes, ExactEffort effort, ExactDepth depth)
    {
        var solver = new ExactQuantileSolver([population], sizes, probability, effort, depth, cancellationToken);
        Work += solver.Work + Overhead;
        return solver.Solve(threads).UnlessOverflowed();
    }
}
