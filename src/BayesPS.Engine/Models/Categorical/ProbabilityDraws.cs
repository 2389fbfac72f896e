using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>
/// Joint draws of the categories' probabilities. Given the categories' totals they are Dirichlet, and the totals are
/// drawn independently from the exact sum, or else by the chains.
/// </summary>
internal static class ProbabilityDraws
{
    /// <summary>The draws by category, chain and draw.</summary>
    public static double[][][] Sample(
        CategoricalReports reports, CategoricalMethod method, SamplerOptions options, CancellationToken cancellation)
    {
        var model = new CensoredModel(reports);
        var plans = ExactPlan.For(model);
        double[][][] draws = method != CategoricalMethod.MonteCarlo && ExactPlan.AreAllowed(plans)
            ? ExactTotals(model, plans, options, cancellation)
            : ChainTotals(model, reports.Categories, options, cancellation);
        Workers.For(options.Chains, options.Threads, ReplaceTotals, cancellation);
        return draws;

        void ReplaceTotals(int chain)
        {
            var random = new RandomStream(options.Seed, $"probabilities:{options.Stream}", chain);
            double[] point = new double[model.Categories];
            for (int draw = 0; draw < options.Draws; draw++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int category = 0; category < point.Length; category++)
                {
                    point[category] = model.Prior[category] + model.Certain[category] + draws[category][chain][draw];
                }

                DrawDirichlet(point, random);
                for (int category = 0; category < point.Length; category++)
                {
                    draws[category][chain][draw] = point[category];
                }
            }
        }
    }

    private static double[][][] ChainTotals(
        CensoredModel model, string[] names, SamplerOptions options, CancellationToken cancellation) =>
        [.. CountSampler.Draw(model, names, options, null, cancellation).Totals.Select(totals => totals.Chains)];

    private static double[][][] ExactTotals(
        CensoredModel model, ExactPlan[] plans, SamplerOptions options, CancellationToken cancellation)
    {
        // The runner refuses more draws than there is room for.
        double[][][] byChain = ChainRunner.Run(options, model.Categories, _ => NewChain(), null, cancellation);
        double[][][] draws = [.. model.Prior.Select((_, category) => Array.ConvertAll(byChain, own => own[category]))];
        var random = new RandomStream(options.Seed, $"totals:{options.Stream}");
        foreach (var plan in plans)
        {
            var distribution = plan.Sum(model, options.Threads, _ => { }, cancellation);
            int[][] totals = distribution.Draw(options.Chains * options.Draws, random);
            foreach (var (category, own) in plan.Categories.Zip(totals))
            {
                for (int chain = 0; chain < options.Chains; chain++)
                {
                    Array.Copy(own, chain * options.Draws, draws[category][chain], 0, options.Draws);
                }
            }
        }

        return draws;

        double[][] NewChain() => [.. model.Prior.Select(_ => new double[options.Draws])];
    }

    /// <summary>Replaces the weights by a draw. It works in logs, since the Gammas of tiny weights underflow.</summary>
    private static void DrawDirichlet(double[] weights, RandomStream random)
    {
        double largest = double.NegativeInfinity;
        foreach (ref double weight in weights.AsSpan())
        {
            // Gamma(a) is Gamma(a + 1) times a uniform to the power 1/a.
            double logGamma = Math.Log(MathNet.Numerics.Distributions.Gamma.Sample(random, weight + 1, 1));
            weight = logGamma - (random.NextExponential() / weight);
            largest = Math.Max(largest, weight);
        }

        double sum = 0;
        foreach (ref double weight in weights.AsSpan())
        {
            weight = Math.Exp(weight - largest);
            sum += weight;
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight /= sum;
        }
    }
}
