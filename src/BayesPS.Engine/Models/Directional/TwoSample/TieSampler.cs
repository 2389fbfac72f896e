using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>A sample as the Bayes factor sees it: its size, its sum, and κ if that is known.</summary>
internal readonly record struct SampleSum(int Size, Vector3D Sum, double? Kappa);

/// <summary>
/// Lin's (2010) estimator: draw each sample's mean from the urn given the other's, and count the ties.
/// </summary>
internal sealed class TieSampler(SampleSum[] samples, Vector3D prior, double alpha, RandomStream random)
{
    private readonly double logAlphaBase = Math.Log(alpha) - VonMisesFisher.LogPartition(prior.Length);
    private readonly double[] kappas = [.. samples.Select(StartingKappa)];
    private readonly Vector3D[] means = new Vector3D[2];

    public static CommonMeanOdds Estimate(
        SampleSum[] samples,
        Vector3D prior,
        double alpha,
        SamplerOptions options,
        List<string> warnings,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        double[][] chains = ChainRunner.Run(options, 1, RunChain, progress, cancellation);
        var ties = new ParameterDraws("ProbabilitySame", Support.UnitInterval, chains);
        var posterior = Posterior.Summarize(options, [ties], cancellation);
        double share = chains.Average(chain => chain.Average());
        bool mixed = share is > 0 and < 1;
        if (mixed)
        {
            warnings.AddRange(posterior.Warnings.Select(warning => $"At Alpha {alpha:G4}: {warning}"));
        }
        else
        {
            string outcome = share == 0
                ? "never tied, so the odds are too small"
                : "always tied, so the odds are too large";
            warnings.Add($"At Alpha {alpha:G4} the two means were {outcome} to count. Use -Method Exact.");
        }

        return new()
        {
            Alpha = alpha,
            LogOdds = mixed ? Math.Log(share / (1 - share)) : null,
            ProbabilitySame = share,
            Ties = posterior.Estimates[0],
            Converged = mixed && posterior.Converged,
        };

        double[] RunChain(Chain chain) => new TieSampler(samples, prior, alpha, chain.Random).Run(options, chain);
    }

    private static double StartingKappa(SampleSum sample)
    {
        double deficit = Math.Max(1e-9, sample.Size - sample.Sum.Length);
        return sample.Kappa ?? Math.Clamp(sample.Size / deficit, 1, Concentrations.PriorUpper / 2);
    }

    private double[] Run(SamplerOptions options, Chain chain)
    {
        means[1] = VonMisesFisher.Draw(prior + Evidence(1), random);
        for (int sweep = 0; sweep < options.Warmup; sweep++)
        {
            Sweep(chain);
        }

        double[] ties = new double[options.Draws];
        int thin = options.Thin!.Value;
        for (int draw = 0; draw < ties.Length; draw++)
        {
            int count = 0;
            for (int sweep = 0; sweep < thin; sweep++)
            {
                count += Sweep(chain);
            }

            ties[draw] = count / (2.0 * thin);
        }

        return ties;
    }

    /// <summary>Updates both means and any unknown κ, and returns how many of the two updates tied.</summary>
    private int Sweep(Chain chain)
    {
        chain.Advance();
        int first = Update(0);
        int second = Update(1);
        if (second == 1)
        {
            // A tied pair would otherwise keep one value until the tie broke.
            means[0] = VonMisesFisher.Draw(prior + Evidence(0) + Evidence(1), random);
            means[1] = means[0];
        }

        for (int i = 0; i < 2; i++)
        {
            var (size, sum, known) = samples[i];
            var likelihood = new KappaLikelihood(size, sum.Dot(means[i]));
            kappas[i] = known ?? Concentrations.Update(kappas[i], size, likelihood, random);
        }

        return first + second;
    }

    /// <summary>
    /// Copies the other mean, with weight f(sample | other), or draws afresh, with weight α × the marginal likelihood.
    /// </summary>
    private int Update(int sample)
    {
        var natural = prior + Evidence(sample);
        double logTied = Evidence(sample).Dot(means[1 - sample]);
        double logFresh = logAlphaBase + VonMisesFisher.LogPartition(natural.Length) - logTied;
        bool tied = random.NextDouble() * (1 + Math.Exp(logFresh)) < 1;
        means[sample] = tied ? means[1 - sample] : VonMisesFisher.Draw(natural, random);
        return tied ? 1 : 0;
    }

    private Vector3D Evidence(int sample) => kappas[sample] * samples[sample].Sum;

    private readonly struct KappaLikelihood(int size, double projection) : Concentrations.ILikelihood
    {
        public double At(double kappa) => (kappa * projection) - (size * VonMisesFisher.LogPartition(kappa));
    }
}
