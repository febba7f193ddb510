namespace Fractile;

/// <summary>The notes of the methods for L-statistics. Each code is a promise, and docs/l-statistics.md lists it.</summary>
internal static class StudentizedNotes
{
    private static readonly Note WinsorizedJackknife = new(
        "winsorized-jackknife", "Part of a winsorized mean is a quantile, so its jackknife standard error is unstable. The bootstrap's is steadier.");

    public static Note? ForJackknifeOf(Statistic statistic) => statistic is LStatistic { Weights.HasAtoms: true } ? WinsorizedJackknife : null;

    public static EstimatedLaw NoLaw(Note why) => new(LawScale.Studentized, _ => null, _ => null) { Notes = [why] };
}
