namespace Fractile.Cli;

/// <summary>Draws the charts of one report at one width.</summary>
internal sealed class ChartDrawing(double width)
{
    /// <summary>The width for a desk or for paper.</summary>
    public const double Wide = 720;

    /// <summary>The width for a phone. A wide drawing that is merely shrunk has text too small to read.</summary>
    public const double Narrow = 340;

    /// <summary>A chart of more marks than this is no help to a reader, and slows a browser.</summary>
    public const int MostMarks = 3000;

    private readonly Palette palette = new();

    public static void Reference(Canvas canvas, double x1, double y1, double x2, double y2) => canvas.Line(x1, y1, x2, y2, Canvas.Muted, 1.2, "4 3");

    /// <summary>A dotted arrow, for an interval that has no limit on one side.</summary>
    public static void OpenEnd(Canvas canvas, double from, double tip, double y, string color)
    {
        canvas.Line(from, y, tip, y, color, 1.5, "2 3");
        canvas.Stroke($"M{Canvas.Point(tip, y)}{(tip > from ? "m-5-4l5 4l-5 4" : "m5-4l-5 4l5 4")}", color, 1.5);
    }

    /// <summary>The chart, in one panel or several.</summary>
    public List<Canvas> Panels(Chart chart) => chart switch
    {
        IntervalChart { Marks.Count: > MostMarks and var count } => [TooMany(count)],
        BarChart bars when bars.Categories.Count * bars.Series.Count is > MostMarks and var count => [TooMany(count)],
        IntervalChart intervals => new IntervalDrawing(intervals, palette, width).Panels(),
        BarChart bars => Bars(bars),
        _ => [new CurveDrawing((CurveChart)chart, palette, width).Canvas],
    };

    private Canvas TooMany(int count)
    {
        var canvas = new Canvas(width);
        canvas.Height = canvas.Lines(0, 0, Lettering.Wrap($"The chart is left out: it would have {count} marks, and at most {MostMarks} are drawn.", width));
        return canvas;
    }

    private List<Canvas> Bars(BarChart chart)
    {
        const double HalfBar = (CategoryRows.SeriesHeight / 2) - 1;
        Pen[] pens = palette.PensFor([.. chart.Series.Select(bars => bars.Name)]);
        double[] values = [0, .. chart.Series.SelectMany(bars => bars.Values).Where(double.IsFinite)];
        int decimals = Digits.ForColumn(values.Select(value => (double?)value), 3);
        var rows = new CategoryRows(chart.Categories, pens.Length, width);
        double right = width - values.Max(value => Lettering.Width(Digits.Fixed(value, decimals))) - 8;
        var axis = new Axis(values, rows.Left + (values.Min() < 0 ? 8 : 0), right);
        var legend = new Legend();
        for (int series = 0; pens.Length > 1 && series < pens.Length; series++)
        {
            string color = pens[series].Color;
            legend.Add(chart.Series[series].Name, (canvas, left, y) => canvas.Box(left, y - HalfBar, left + Legend.SampleWidth, y + HalfBar, color));
        }

        return rows.Draw(legend, axis, right, chart.ValueAxis, null, (canvas, category, series, y) =>
        {
            double value = chart.Series[series].Values[category];
            if (double.IsFinite(value))
            {
                canvas.Box(axis.Position(0), y - HalfBar, axis.Position(value), y + HalfBar, pens[series].Color);
                canvas.Text(axis.Position(Math.Max(0, value)) + 4, y, Digits.Fixed(value, decimals));
            }
        });
    }
}
