using BayesPS.Engine.Mcmc;

namespace BayesPS.Engine.Categorical;

/// <summary>The posterior of one category's probability, from the distribution of its total.</summary>
internal sealed class CategoryMargin
{
    // Totals that vary by more than this far exceed the Betas' own spread, and would need a large table.
    private const int MaxComponents = 1_000_000;

    private readonly double priorWeight, otherWeights;
    private readonly double mean, deviation;
    private readonly double? mcse;
    private readonly Func<double, double> quantile;

    /// <summary>
    /// From the weights of the category's taking <paramref name="least"/>, and each number more, of the ambiguous
    /// units.
    /// </summary>
    public CategoryMargin(CensoredModel model, int category, int least, double[] weights)
    {
        priorWeight = model.Prior[category];

        // Summed apart, since a₊ − aᵢ would lose a small weight beside a large one.
        otherWeights = model.Prior.Take(category).Sum() + model.Prior.Skip(category + 1).Sum();
        int surelyElsewhere = model.Count - model.Certain[category] - least - (weights.Length - 1);
        double alpha = priorWeight + model.Certain[category] + least;
        var mixture = new BetaMixture(alpha, otherWeights + surelyElsewhere, weights);
        mean = mixture.Mean;
        deviation = mixture.StdDev;
        quantile = mixture.Quantile;
    }

    /// <summary>
    /// From draws of that number. Averaging the Betas, rather than drawing from them, leaves less Monte Carlo error.
    /// </summary>
    public CategoryMargin(CensoredModel model, int category, SortedDraws draws, ParameterEstimate taken)
        : this(model, category, (int)draws.Min, IsWide(draws) ? [1] : Histogram(draws))
    {
        mcse = taken.StdDev == 0 ? 0 : taken.Mcse / model.Mass;
        if (IsWide(draws))
        {
            double alpha = priorWeight + model.Certain[category];
            double mass = model.Mass;
            mean = (alpha + taken.Estimate!.Value) / mass;
            deviation = BetaMixture.Deviation(mean, 1 - mean, Math.Pow(taken.StdDev!.Value / mass, 2), mass);
            quantile = probability => (alpha + draws.Quantile(probability)) / mass;
        }
    }

    public CategoryEstimate Summarize(string name, double level)
    {
        var prior = new BetaMixture(priorWeight, otherWeights, 1);
        return new()
        {
            Category = name,
            Mean = mean,
            StdDev = deviation,
            Lower = quantile((1 - level) / 2),
            Upper = quantile((1 + level) / 2),
            PriorMean = prior.Mean,
            PriorLower = prior.Quantile((1 - level) / 2),
            PriorUpper = prior.Quantile((1 + level) / 2),
            Mcse = mcse,
        };
    }

    private static bool IsWide(SortedDraws draws) => draws.Max - draws.Min > MaxComponents;

    private static double[] Histogram(SortedDraws draws)
    {
        double[] weights = new double[(int)(draws.Max - draws.Min) + 1];
        foreach (double draw in draws.Values)
        {
            weights[(int)(draw - draws.Min)]++;
        }

        return weights;
    }
}
