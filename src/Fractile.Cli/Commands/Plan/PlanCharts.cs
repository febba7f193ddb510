namespace Fractile.Cli;

/// <summary>Pictures of a plan: precision against sample size, and the allocation.</summary>
internal static class PlanCharts
{
    private const int MostPlans = 12;

    private static readonly double[] Multiples = [0.35, 0.5, 0.65, 0.8, 1, 1.25, 1.5, 2];

    public static List<Chart> Of(List<PlanRow> rows, Func<PlanRow, string> describe, PlanTarget target)
    {
        var charts = new List<Chart>();
        List<PlanRow> planned = rows.FindAll(row => row.Plan is not null);
        string remark = planned.Count > MostPlans ? $" Only the first {MostPlans} of {planned.Count} plans are drawn." : "";
        foreach (PlanRow row in planned.Take(MostPlans))
        {
            charts.Add(Precision(row, describe(row), target, remark));
            if (row.Strata.Length > 1)
            {
                static double[] Sizes(Allocation allocation) => Array.ConvertAll(allocation.Sizes, size => (double)size);
                charts.Add(new BarChart(
                    $"Allocation for the {describe(row)}",
                    $"The units to draw from each stratum: {row.Plan!.Chosen.Total} in all as planned, and {row.Plan.Proportional.Total} in proportion to the strata's sizes.",
                    null,
                    "units to draw",
                    row.Strata,
                    [new("planned", Sizes(row.Plan.Chosen)), new("proportional", Sizes(row.Plan.Proportional))]));
            }
        }

        return charts;
    }

    private static CurveChart Precision(PlanRow row, string estimator, PlanTarget target, string remark)
    {
        Allocation chosen = row.Plan!.Chosen;
        int units = row.PopulationSizes.Sum();
        int[] totals =
        [
            .. Multiples.Select(multiple => (int)Math.Min(units, Math.Round(multiple * chosen.Total))).Append(row.Plan.Proportional.Total).Distinct().Order()
                .Where(total => row.Planner.At(total, isProportional: true) is not null),
        ];
        Curve CurveOf(string name, bool isProportional) => new(
            name, Array.ConvertAll(totals, total => (double)total), Array.ConvertAll(totals, total => row.Planner.At(total, isProportional)?.StandardError ?? double.NaN));

        Curve[] curves = row.Strata.Length > 1 ? [CurveOf("Neyman", false), CurveOf("proportional", true)] : [CurveOf("standard error", true)];
        return new CurveChart(
            $"Precision of the {estimator}",
            $"The exact standard error at some sample sizes{(curves.Length > 1 ? ", by Neyman's allocation and by proportional allocation" : "")}. "
            + $"The plan takes {chosen.Total} units. Between the sizes shown, the standard error doesn't fall evenly.{remark}",
            new Sheet("Standard error by sample size", totals.Length, [new("n", i => totals[i]), .. curves.Select(curve => new Column(curve.Name, i => curve.Y[i]))]),
            "units in the sample",
            "standard error",
            [.. curves, new Curve("planned", [chosen.Total], [chosen.StandardError], CurveStyle.Points)])
        {
            Horizontals = target.IsPrecision ? [new ReferenceLine("target", row.Planner.WantedError)] : [],
        };
    }
}
