using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// The prior of each parameter, as a density over the points of a layout. The field has the penalised-complexity prior
/// of Fuglstad et al. (2019), and the rest those of a regression; none depends on units.
/// </summary>
internal sealed class SpatialPriors
{
    // P(Range < diameter × ShortRangeShare) = ShortRangeProbability
    private const double ShortRangeShare = 1.0 / 50;
    private const double ShortRangeProbability = 0.05;

    private readonly SpatialData data;
    private readonly ParameterLayout layout;

    // The prior of coefficient j is on offset + weights[j]·γ. The intercept's holds at the columns' means.
    private readonly double[][] weights;

    public SpatialPriors(SpatialProblem problem)
    {
        data = problem.Data;
        layout = problem.Layout;
        weights = [.. Enumerable.Range(0, layout.Coefficients).Select(Weights)];
        var given =
            problem.Options.Priors?.ToDictionary(pair => pair.Key, pair => PriorParser.Parse(pair.Value, pair.Key));
        All = PriorOverrides.Apply(Defaults(problem.Source), given ?? []);
        for (int index = 0; index < All.Length; index++)
        {
            RequireProper(index, problem.Regression.Separated.Contains(index));
        }
    }

    /// <summary>The priors in force, in the layout's order and the user's units.</summary>
    public ParameterPrior[] All { get; }

    /// <summary>The value on which a coefficient's prior is set.</summary>
    public double PriorValue(int index, ReadOnlySpan<double> coefficients) =>
        Offset(index) + Vectors.Dot(weights[index], coefficients);

    /// <summary>The log density of the coefficients. Its gradient is added to <paramref name="gradient"/>.</summary>
    public double OfCoefficients(ReadOnlySpan<double> coefficients, Span<double> gradient)
    {
        double sum = 0;
        for (int index = 0; index < weights.Length; index++)
        {
            sum += All[index].Prior.LogDensity(PriorValue(index, coefficients), out double slope);
            Vectors.AddScaled(slope, weights[index], gradient);
        }

        return sum;
    }

    /// <summary>The log density of a positive parameter's entry, which is a logarithm, and its derivative.</summary>
    public double OfEntry(int index, double entry, out double slope)
    {
        double value = layout.ToUser(index, entry);
        double density = All[index].Prior.LogDensity(value, out double valueSlope);
        slope = layout.Power(index) * (1 + (value * valueSlope));
        return density + Math.Log(value);
    }

    /// <summary>
    /// A normal prior exp(h′γ − ½γ′Λγ) for the coefficients. It is the true one where that is normal or flat, and for a
    /// t prior has the true one's slope at the given coefficients.
    /// </summary>
    public (double[,] Precision, double[] Linear) NormalForm(ReadOnlySpan<double> coefficients)
    {
        var precision = new double[weights.Length, weights.Length];
        var linear = new double[weights.Length];
        for (int index = 0; index < weights.Length; index++)
        {
            var (centre, weight) = NormalForm(All[index].Prior, PriorValue(index, coefficients));
            Vectors.AddScaled(weight * (centre - Offset(index)), weights[index], linear);
            for (int i = index; i < weights.Length; i++)
            {
                for (int j = index; j < weights.Length; j++)
                {
                    precision[i, j] += weight * weights[index][i] * weights[index][j];
                }
            }
        }

        return (precision, linear);
    }

    private static (double Centre, double Precision) NormalForm(Prior prior, double value)
    {
        double[] a = prior.Arguments;
        return prior.Kind switch
        {
            PriorKind.Normal => (a[0], 1 / (a[1] * a[1])),
            PriorKind.StudentT => (a[1], (a[0] + 1) / ((a[0] * a[2] * a[2]) + Math.Pow(value - a[1], 2))),
            PriorKind.Cauchy => (a[0], 2 / ((a[1] * a[1]) + Math.Pow(value - a[0], 2))),
            _ => (0, 0),
        };
    }

    private double Offset(int index) => index == 0 ? data.ResponseCentre : 0;

    private double[] Weights(int index)
    {
        double[] contrast = index == 0 ? [1, .. new double[layout.Coefficients - 1]] : data.Basis.Contrast(index);
        return Array.ConvertAll(contrast, weight => weight * data.ResponseScale);
    }

    private ParameterPrior[] Defaults(SglmmData source)
    {
        // Standard deviations divide by n − 1 here, and by n in the scaled data.
        double correction = Math.Sqrt(data.RowCount / (data.RowCount - 1.0));
        double scale = data.Family == SglmmFamily.Gaussian ? data.ResponseScale * correction : 1;
        return [.. Enumerable.Range(0, layout.Count).Select(Default)];

        ParameterPrior Default(int index)
        {
            string name = layout.Name(index);
            if (index == 0)
            {
                return new(name, ParameterRole.Intercept, Prior.Normal(Centre(), DefaultPriors.Width * scale));
            }

            if (index < layout.Coefficients)
            {
                double deviation = DefaultPriors.Width * scale / (data.Basis.Spread(index) * correction);
                string term = source.Design?.Columns[index].Term ?? name.Split('[')[0];
                return new(name, ParameterRole.Coefficient, Prior.Normal(0, deviation)) { Set = term };
            }

            return index == layout.Dispersion
                ? DefaultPriors.OfShape(name)
                : new(name, ParameterRole.Scale, DefaultOfScale(index, scale));
        }
    }

    private Prior DefaultOfScale(int index, double scale)
    {
        if (index == layout.Range)
        {
            double shortRange = ShortRangeShare * data.Sites.Diameter() * data.Frame.Scale;
            return new(PriorKind.InverseExponential, [-Math.Log(ShortRangeProbability) * shortRange]);
        }

        if (index == layout.Smoothness)
        {
            return new(PriorKind.LogNormal, [0, 1]);
        }

        return layout.Groups.Contains(index)
            ? Prior.ExponentialWithMean(scale)
            : new(PriorKind.RootExponential, [1 / scale]);
    }

    private double Centre()
    {
        double events = data.Response.Sum() + 0.5, size = data.Size.Sum();
        return data.Family switch
        {
            SglmmFamily.Gaussian => data.ResponseCentre,
            SglmmFamily.Binomial => Math.Log(events / (size + 1 - events)),
            _ => Math.Log(events / size),
        };
    }

    private void RequireProper(int index, bool separated)
    {
        var (name, _, prior) = All[index];
        if (index < layout.Coefficients && prior.IsPositive)
        {
            throw new BayesException(
                "InvalidPrior",
                $"{prior} cannot be the prior of '{name}'. A spatial model's coefficient needs a prior on "
                + "the whole line.");
        }

        // The likelihood levels off as any of these grows, so nothing would bound the posterior.
        bool levelsOff = separated || index == layout.Range || index == layout.Smoothness || index == layout.Dispersion;
        if (prior.Kind == PriorKind.Flat && levelsOff)
        {
            throw new BayesException(
                "ImproperPosterior",
                $"The data cannot bound '{name}', so a flat prior leaves no posterior. Give it a proper prior.");
        }
    }
}
