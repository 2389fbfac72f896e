using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Directional;

/// <summary>Fits a Dirichlet process mixture of von Mises–Fisher distributions (Lin 2010).</summary>
public static class VmfMixture
{
    /// <summary>The most directions in one fit.</summary>
    public const int MostDirections = 250_000;

    private const int WarmupDraws = 400;

    /// <summary>
    /// The most work, in the units of <see cref="Work"/>, that a longer run may take without being asked for.
    /// </summary>
    private const double MaxExtraWork = 8e8;

    /// <summary>Samples the posterior.</summary>
    /// <remarks>If <c>Thin</c> is not given, chains that fall short are run again with more sweeps a draw.</remarks>
    public static VmfMixtureResult Fit(
        IReadOnlyList<Direction> directions,
        VmfMixtureOptions options,
        SamplerOptions sampler,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options.Validate();
        var sample = Direction.Normalise(directions);
        RequireFittable(sample, options);
        Vector3D[] points = [.. sample.Select(direction => (Vector3D)direction)];

        int thin = sampler.Thin ?? 1;
        while (true)
        {
            var used = sampler.WithDefaults((int)Math.Min(100_000, (long)WarmupDraws * thin), thin);
            progress?.Report(new(Note: DescribeRun(points.Length, used)));
            var records = ChainRunner.Run(
                used, 3, chain => Sample(points, options, used, chain, cancellation), progress, cancellation);
            var posterior = Posterior.Summarize(used, Parameters(records, options), cancellation);
            bool mayLengthen = !posterior.Converged && sampler.Thin is null;
            int factor = mayLengthen ? LengtheningFactor(posterior, points.Length) : 1;
            if (factor < 2)
            {
                return Summarise(sample, points, options, posterior, records, cancellation);
            }

            string note = $"R-hat is {posterior.MaxRhat:F3} and the effective sample size {posterior.MinEss:F0}, "
                + $"so the chains will run {factor} times as long.";
            progress?.Report(new(Note: note));
            thin *= factor;
        }
    }

    private static string DescribeRun(int observations, SamplerOptions run) =>
        $"Sampling {observations} directions: {run.Chains} chains, each {run.Warmup} sweeps of warm-up and "
        + $"{run.Draws} draws, {run.Thin} {(run.Thin == 1 ? "sweep" : "sweeps")} apart.";

    private static void RequireFittable(Direction[] sample, VmfMixtureOptions options)
    {
        if (sample.Length > MostDirections)
        {
            throw new BayesException(
                "TooManyDirections",
                $"{sample.Length:N0} directions are more than the limit of {MostDirections:N0}. "
                + "Fit a random sample of them, or split them with -GroupBy.");
        }

        if (options.Kappa is null && FisherSummary.Of(sample).Kappa is null)
        {
            string subject = sample.Length == 1 ? "A single direction shows" : "Identical directions show";
            throw new BayesException(
                "NoScatter", $"{subject} no scatter from which to estimate the concentration. Give -Kappa.");
        }
    }

    private static ChainRecord Sample(
        Vector3D[] points, VmfMixtureOptions options, SamplerOptions used, Chain chain, CancellationToken cancellation)
    {
        var sampler = new MixtureSampler(points, options, chain.Index, chain.Random, cancellation);
        var record = new ChainRecord(points.Length, used.Chains, used.Draws);
        Advance(used.Warmup!.Value, warming: true);
        for (int draw = 0; draw < used.Draws; draw++)
        {
            Advance(used.Thin!.Value, warming: false);
            record.Add(sampler.Urn);
        }

        return record;

        void Advance(int sweeps, bool warming)
        {
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                sampler.Sweep(warming);
                chain.Advance();
            }
        }
    }

    private static List<ParameterDraws> Parameters(ChainRecord[] records, VmfMixtureOptions options)
    {
        List<ParameterDraws> parameters =
            [new("Clusters", Support.Count, [.. records.Select(record => record.Clusters)])];
        if (options.Kappa is null)
        {
            parameters.Add(new("Kappa", Support.Positive, [.. records.Select(record => record.Kappas)]));
        }

        if (options.AlphaPrior is not null)
        {
            parameters.Add(new("Alpha", Support.Positive, [.. records.Select(record => record.Alphas)]));
        }

        return parameters;
    }

    /// <summary>How many times longer to run. It counts operations, not seconds, so a seed fixes the result.</summary>
    private static int LengtheningFactor(Posterior posterior, int observations)
    {
        const double MinDraws = 2000;
        const double WantedEss = 1500;

        // Thinning cannot rescue a run that keeps too few draws.
        if ((double)posterior.Options.Chains * posterior.Options.Draws < MinDraws)
        {
            return 1;
        }

        double wanted = Math.Clamp(Math.Ceiling(WantedEss / (posterior.MinEss ?? 1)), 2, 16);
        double affordable = MaxExtraWork / Work(posterior, observations);
        return (int)Math.Min(affordable, wanted);
    }

    /// <summary>A run's cost, in units of weighing one observation in four lanes.</summary>
    private static double Work(Posterior posterior, int observations)
    {
        const double PerSweep = 300;
        const double PerObservation = 3;
        var options = posterior.Options;
        double sweeps = options.Chains * (options.Warmup!.Value + ((double)options.Draws * options.Thin!.Value));
        double clusters = posterior.Parameters[0].Chains.Average(chain => chain.Average());
        return sweeps * (PerSweep + (observations * (PerObservation + (clusters / 4))));
    }

    private static VmfMixtureResult Summarise(
        Direction[] sample,
        Vector3D[] points,
        VmfMixtureOptions options,
        Posterior posterior,
        ChainRecord[] records,
        CancellationToken cancellation)
    {
        double share = 1 / ((double)posterior.Options.Chains * posterior.Options.Draws);
        Vector3D[] means = [.. points.Select((_, i) => share * Vector3D.Sum(records.Select(each => each.MeanSums[i])))];
        SampledPartition[] partitions = [.. records.SelectMany(record => record.Partitions)];
        var summary = new PartitionSummary(points, options.Base.Natural(), partitions, posterior.Options);
        var (members, clusters) = summary.Describe(sample, means, cancellation);
        Vector3D[] batches = [.. records.SelectMany(record => record.PredictiveSums).Select(sum => share * sum)];
        var (mean, length) = PredictiveMean(batches, posterior.Options.Draws);

        List<string> warnings = [.. posterior.Warnings];
        if (mean is null)
        {
            warnings.Add(
                "The predictive mean cannot be told from zero, so it has no direction: the directions cancel. "
                + "Get-VmfCluster -Summary gives each cluster's own mean.");
        }

        warnings.AddRange(PriorSensitivity.Warnings(points, options, posterior, cancellation));
        return new()
        {
            Options = options,
            Posterior = posterior,
            Members = members,
            Clusters = clusters,
            Predictive = VmfPredictive.Of([.. records.SelectMany(record => record.Mixtures)]),
            Mean = mean,
            MeanLength = length,
            Warnings = warnings,
        };
    }

    /// <summary>Adds the batches' parts. The sum has a direction only if it is well beyond its error.</summary>
    private static (Direction? Mean, double Length) PredictiveMean(Vector3D[] parts, int draws)
    {
        var total = parts.Aggregate((sum, part) => sum + part);
        var average = 1.0 / parts.Length * total;
        bool batchesAreLong = draws >= 10 * ChainRecord.Batches;
        double error = batchesAreLong ? Math.Sqrt(parts.Sum(part => (part - average).SquaredLength)) : 0;
        return (total.ToDirection(Math.Max(4 * error, 1e-13)), total.Length);
    }
}
