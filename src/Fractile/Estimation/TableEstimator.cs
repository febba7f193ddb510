namespace Fractile;

/// <summary>Splits the sample into domains once, then estimates any number of variables, with the domains in parallel.</summary>
internal sealed class TableEstimator
{
    // Enough to even out unequal domains, and few enough that tiny ones are not handed out one by one.
    private const int BatchesPerThread = 64;

    private readonly SurveyDesign design;
    private readonly EstimationOptions options;
    private readonly IntervalSettings settings;
    private readonly Note? unlabelled;

    public TableEstimator(SurveyDesign design, EstimationOptions options, CancellationToken cancellationToken)
    {
        this.design = design;
        this.options = options;
        IntervalSettings given = options.ToSettings(cancellationToken);
        DomainEstimator.CheckFit(design, options.Statistics, options.Methods, given);
        Domains = new Domains(design.RowCount, options.By, options.Where is null ? null : options.Where as bool[] ?? [.. options.Where]);
        settings = given with { Threads = Math.Max(1, options.Threads / Math.Max(1, Domains.Count)) };
        unlabelled = Domains.UnlabelledRows == 0
            ? null
            : new Note("missing-domain", $"{Domains.UnlabelledRows} of {Domains.RowCount} rows have no domain label and are in no domain.");
    }

    public Domains Domains { get; }

    public Estimate[] Run(double[] values, IProgress<double>? progress)
    {
        Require.Rows(design.RowCount, values.Length, nameof(values));
        int perDomain = options.Statistics.Count * options.Methods.Count;
        var table = new Estimate[Domains.Count * perDomain];
        int batches = (int)Math.Min(Domains.Count, (long)BatchesPerThread * options.Threads);
        int done = 0;

        void RunBatch(int batch)
        {
            for (int domain = (int)((long)batch * Domains.Count / batches); domain < (batch + 1L) * Domains.Count / batches; domain++)
            {
                settings.CancellationToken.ThrowIfCancellationRequested();
                RunDomain(values, domain).CopyTo(table, domain * perDomain);
            }

            progress?.Report((double)Interlocked.Increment(ref done) / batches);
        }

        Workers.For(batches, options.Threads, RunBatch, settings.CancellationToken);
        return table;
    }

    private Estimate[] RunDomain(double[] values, int domain)
    {
        var sample = new DomainSample(design, values, Domains.RowsOf(domain));
        Estimate[] estimates = DomainEstimator.Run(sample, options.Statistics, options.Methods, settings);
        string[] labels = Domains.LabelsOf(domain);
        Note? missing = sample.MissingRows == 0
            ? null
            : new Note(
                "missing-values",
                $"{sample.MissingRows} of {sample.DomainRows} rows {(sample.MissingRows == 1 ? "has no value and was" : "have no value and were")} left out.",
                "Some rows have no value and were left out.");
        foreach (Estimate estimate in estimates)
        {
            estimate.Domain = labels;
            estimate.EffectiveCount = sample.Count == 0 ? null : EffectiveSize.Of(sample, estimate.Statistic, estimate.Value);
            estimate.Interval = estimate.Interval.With(missing).With(unlabelled);
        }

        return estimates;
    }
}
