using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Categorical;

/// <summary>Turns the distribution of one category's total into the summary of its probability.</summary>
internal sealed class CategoryMargin(CensoredModel model, int category, string name, double level)
{
    // Totals that vary by more than this far exceed the Betas' own spread, and would need a large table.
    private const int MaxComponents = 1_000_000;

    // Summed apart, since a₊ − aᵢ would lose a small weight beside a large one.
    private readonly double others = model.Prior.Take(category).Sum() + model.Prior.Skip(category + 1).Sum();

    private double Alpha => model.Prior[category] + model.Certain[category];

    /// <summary>
    /// From the weights of the category's taking <paramref name="least"/>, and each number more, of the ambiguous
    /// units.
    /// </summary>
    public CategoryEstimate Summarize(int least, double[] weights)
    {
        var prior = new BetaMixture(model.Prior[category], others, 1);
        int surelyElsewhere = model.Count - model.Certain[category] - least - (weights.Length - 1);
        var posterior = new BetaMixture(Alpha + least, others + surelyElsewhere, weights);
        return new()
        {
            Category = name,
            Mean = posterior.Mean,
            StdDev = posterior.StdDev,
            Lower = posterior.Quantile((1 - level) / 2),
            Upper = posterior.Quantile((1 + level) / 2),
            PriorMean = prior.Mean,
            PriorLower = prior.Quantile((1 - level) / 2),
            PriorUpper = prior.Quantile((1 + level) / 2),
        };
    }

    /// <summary>
    /// From draws of that number. Averaging the Betas, rather than drawing from them, leaves less Monte Carlo
    /// error.
    /// </summary>
    public CategoryEstimate Summarize(ParameterDraws draws, ParameterEstimate taken)
    {
        double[] all = draws.Pool();
        double? mcse = taken.StdDev == 0 ? 0 : taken.Mcse / model.Mass;
        int least = (int)all.Min();
        int range = (int)all.Max() - least;
        if (range <= MaxComponents)
        {
            double[] weights = new double[range + 1];
            foreach (double draw in all)
            {
                weights[(int)draw - least]++;
            }

            return Summarize(least, weights) with { Mcse = mcse };
        }

        double mean = Share(taken.Estimate);
        return Summarize(least, [1]) with
        {
            Mean = mean,
            StdDev = BetaMixture.Deviation(mean, 1 - mean, Math.Pow(taken.StdDev!.Value / model.Mass, 2), model.Mass),
            Lower = Share(taken.Lower),
            Upper = Share(taken.Upper),
            Mcse = mcse,
        };
    }

    private double Share(double? taken) => (Alpha + taken!.Value) / model.Mass;
}
