namespace Fractile;

/// <summary>One stage of sampling: units drawn within groups. The groups are the strata at the first stage, and the units of the stage before at later ones.</summary>
internal sealed class Stage
{
    /// <param name="groups">Each row's group.</param>
    /// <param name="units">Each row's unit, nested in the groups, or null when each row is one.</param>
    /// <param name="sizes">The population size or sampling fraction of each row, or one for all; null with replacement.</param>
    /// <param name="number">The stage, from 0.</param>
    public Stage(Grouping groups, Grouping? units, double[]? sizes, int number)
    {
        Groups = groups;
        Units = units;
        GroupOfUnit = units is null ? groups.Codes : GroupsOf(units, groups);
        Sampled = new int[groups.Count];
        foreach (int group in GroupOfUnit)
        {
            Sampled[group]++;
        }

        PopulationSizes = sizes is null ? null : PopulationSizeReader.ByGroup(sizes, groups, Sampled, number);
    }

    public Grouping Groups { get; }

    /// <summary>Null when each row is a unit; a unit's number is then its row.</summary>
    public Grouping? Units { get; }

    public int[] GroupOfUnit { get; }

    public int UnitCount => GroupOfUnit.Length;

    /// <summary>The sampled units of each group.</summary>
    public int[] Sampled { get; }

    /// <summary>The units that each group has in the population, or null with replacement. From a sampling fraction it may not be whole.</summary>
    public double[]? PopulationSizes { get; }

    public int UnitOf(int row) => Units is null ? row : Units.Codes[row];

    public double SamplingFraction(int group) => PopulationSizes is null ? 0 : Sampled[group] / PopulationSizes[group];

    public bool IsTakeAll(int group) => SamplingFraction(group) == 1;

    public bool IsLonely(int group) => Sampled[group] == 1 && !IsTakeAll(group);

    private static int[] GroupsOf(Grouping units, Grouping groups)
    {
        int[] groupOfUnit = new int[units.Count];
        int[] unitOfRow = units.Codes;
        int[] groupOfRow = groups.Codes;
        for (int row = 0; row < unitOfRow.Length; row++)
        {
            groupOfUnit[unitOfRow[row]] = groupOfRow[row];
        }

        return groupOfUnit;
    }
}
