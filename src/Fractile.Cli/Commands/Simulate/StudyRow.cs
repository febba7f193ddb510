namespace Fractile.Cli;

/// <summary>One statistic's estimator, in one population under one design.</summary>
internal sealed record EstimatorRow(StudyCase Case, StudiedStatistic Statistic, StudyResult Result);

/// <summary>One method for one estimator.</summary>
/// <param name="Estimator">What it gives the precision of.</param>
/// <param name="Method">Its SPEC.</param>
/// <param name="Tally">Its counts.</param>
/// <param name="Performance">Its figures, or null where it was skipped.</param>
/// <param name="Notes">The notes that its draws carried, and the study's own.</param>
internal sealed record StudyRow(EstimatorRow Estimator, string Method, MethodTally Tally, MethodPerformance? Performance, Note[] Notes)
{
    /// <summary>Populations vary slowest, then designs, statistics and methods.</summary>
    public static List<StudyRow> AllOf(StudyRecord study)
    {
        var rows = new List<StudyRow>();
        foreach (StudyCase studied in study.Cases)
        {
            for (int s = 0; s < study.Statistics.Length; s++)
            {
                var estimator = new EstimatorRow(studied, study.Statistics[s], new StudyResult(studied.Tallies[s], study.Level));
                for (int m = 0; m < study.Methods.Length; m++)
                {
                    MethodTally tally = studied.Tallies[s].Methods[m];
                    MethodPerformance? performance = tally.Refusal is null ? estimator.Result.Methods[m] : null;
                    Note[] notes = performance is null ? [Skipped(estimator, study.Methods[m], tally.Refusal!)] : [.. NotesOf(study, estimator.Result, tally, performance)];
                    rows.Add(new StudyRow(estimator, study.Methods[m], tally, performance, notes));
                }
            }
        }

        return rows;
    }

    private static Note Skipped(EstimatorRow estimator, string method, string reason) => new(
        "method-skipped",
        $"The method '{method}' was skipped for the {estimator.Statistic.Describe()} at sample size {estimator.Case.SampleSize}: it {reason}.",
        "Methods were skipped for the designs or statistics that they don't fit. The JSON output has each reason.");

    private static IEnumerable<Note> NotesOf(StudyRecord study, StudyResult result, MethodTally tally, MethodPerformance performance)
    {
        foreach ((string code, NoteTally note) in tally.Notes)
        {
            yield return note.Draws == tally.Draws
                ? new Note(code, note.Message)
                : new Note(code, $"On {note.Draws} of {tally.Draws} draws: {note.Message}", $"On some draws: {note.Message}");
        }

        if (performance.VarianceDraws < tally.Draws)
        {
            const string Consequence = "The figures on the variance rest on the other draws alone, which may not be typical.";
            yield return new Note(
                "partial-variance",
                $"{tally.Draws - performance.VarianceDraws} of {tally.Draws} draws have no standard error. {Consequence}",
                $"Some draws have no standard error. {Consequence}");
        }

        if (result.Draws < study.EstimatorDraws)
        {
            const string Consequence = "The estimator's figures rest on the other draws.";
            yield return new Note(
                "partial-estimates",
                $"{study.EstimatorDraws - result.Draws} of {study.EstimatorDraws} draws have no estimate. {Consequence}",
                $"Some draws have no estimate. {Consequence}");
        }

        if (result.MeanSquaredError?.Value == 0)
        {
            yield return new Note("zero-error", "Every estimate equals the truth, so there is no mean squared error to compare the variance estimates with.");
        }
        else if (performance is { VarianceDraws: > 1, RelativeStability.StandardError: null } or { VarianceDraws: > 0, RelativeStability: null } or { VarianceDraws: > 0, MeanVariance: null })
        {
            yield return new Note("overflow", "The values are too large for some figures to be computed. Scale them down.");
        }
    }
}
