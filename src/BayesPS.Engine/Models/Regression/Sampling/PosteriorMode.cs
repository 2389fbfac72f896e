using BayesPS.Engine.Linear;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>A peak of the posterior, with the coordinates in which chains that start there will sample.</summary>
/// <param name="Expansion">The likelihood's expansion, for the group effects.</param>
/// <param name="Whitening">The peak's place and curvature, for the other parameters.</param>
/// <param name="LogMass">Laplace's estimate of the probability near it, up to a constant.</param>
internal sealed record PosteriorMode(QuadraticExpansion Expansion, Whitening Whitening, double LogMass)
{
    private const int MaxRounds = 20;
    private const double SettledGain = 0.02;

    // A second peak with at least e⁻⁴ of the first one's mass gets chains of its own, so that R-hat shows whether they
    // mix.
    private const double RivalLogMass = 4;

    /// <summary>The highest peak, and any rival.</summary>
    public static PosteriorMode[] Find(RegressionModel model, SamplingRows rows, CancellationToken cancellation)
    {
        if (model.Family is not StudentFamily)
        {
            return [Maximize(model, rows, heavyTails: false, cancellation)];
        }

        // Student's t can explain far rows by a wide scale or by heavy tails, and each way may have its own peak.
        PosteriorMode[] modes =
            [Maximize(model, rows, heavyTails: false, cancellation), Maximize(model, rows, heavyTails: true, cancellation)];
        var best = modes.MaxBy(mode => mode.LogMass)!;
        var rivals = modes.Where(mode => !ReferenceEquals(mode, best) && mode.LogMass > best.LogMass - RivalLogMass);
        return [best, .. rivals];
    }

    // The expansion follows the peak and the peak the expansion, as in penalised quasi-likelihood.
    private static PosteriorMode Maximize(
        RegressionModel model, SamplingRows rows, bool heavyTails, CancellationToken cancellation)
    {
        var (values, units) = FirstGuess(model, heavyTails);
        var expansion = FirstExpansion(model, rows, values);
        var density = new RegressionDensity(model, rows, expansion);
        var transform = new ParameterTransform(model);
        double root = Math.Sqrt(model.PriorOnly ? 1 : model.Data.Frame.Rows);
        double[] scales = [.. units.Select((unit, index) => (transform.IsIdentity(index) ? unit : 1) / root)];
        var whitening = new Whitening(WithZeroCoordinates(transform.Unconstrain(values)), scales);
        double height = double.NegativeInfinity;
        for (int round = 1; ; round++)
        {
            double previous = height;
            (whitening, height) = ModeSearch.Improve(whitening, density, cancellation);
            if (round == MaxRounds || !(Math.Abs(height - previous) > SettledGain))
            {
                break;
            }

            if (rows.Blocks.Length > 0)
            {
                expansion = density.ExpandAt(whitening.Centre);
                density = new(model, rows, expansion);
                whitening = whitening.MovedTo(WithZeroCoordinates(whitening.Centre[..transform.Count]));
            }
        }

        whitening = whitening.FitCurvature(density, cancellation);
        return new(expansion, whitening, height + whitening.LogVolume);

        double[] WithZeroCoordinates(ReadOnlySpan<double> parameters) =>
            [.. parameters, .. new double[density.Dimension - parameters.Length]];
    }

    private static (double[] Values, double[] Units) FirstGuess(RegressionModel model, bool heavyTails)
    {
        var (centre, scale) = ModelBuilder.CentreAndScale(model);
        double[] units =
        [
            .. model.Design.Columns.Skip(model.FirstColumn).Select(column => scale / column.Unit),
            .. Enumerable.Repeat(scale, model.OwnCount),
            .. model.Design.Groupings.SelectMany(grouping =>
                grouping.Columns.Select(column => scale / column.Unit).Concat(grouping.Pairs.Select(_ => 1.0))),
        ];
        double[] values = [.. model.Priors.Select((parameter, index) => parameter.Role switch
        {
            ParameterRole.Intercept when !parameter.Prior.IsPositive || centre > 0 => centre,
            ParameterRole.Intercept or ParameterRole.Coefficient when parameter.Prior.IsPositive => 0.1 * units[index],
            ParameterRole.Scale => (heavyTails ? 0.05 : 0.7) * units[index],
            ParameterRole.Freedom => heavyTails ? 1.2 : 20,
            ParameterRole.Cut => EmpiricalCut(model, index - model.CoefficientCount),
            _ => 0,
        })];
        return (values, units);
    }

    // Half a row is added to each level, so that the cuts rise even past an empty one.
    private static double EmpiricalCut(RegressionModel model, int cut)
    {
        double below = model.Observations.Count(observation => observation.Value <= cut) + (0.5 * (cut + 1));
        return Math.Log(below / (model.Observations.Length + (0.5 * (model.OwnCount + 1)) - below));
    }

    // Each row is first expanded about the predictor that its own response suggests, as in fitting a GLM.
    private static QuadraticExpansion FirstExpansion(RegressionModel model, SamplingRows rows, double[] values)
    {
        double[] predictor = Padded.Zeros(rows.Count);
        for (int row = 0; row < rows.Count; row++)
        {
            predictor[row] = model.Family.Guess(new(rows.Response.Values[row], rows.Response.Sizes[row]));
        }

        double[][] factors = Array.ConvertAll(rows.Blocks, block =>
        {
            var factor = new CovarianceFactor(model.Design.Groupings[block.Grouping]);
            factor.Set(values.AsSpan(model.FirstParameterOf(block.Grouping)));
            return factor.Values;
        });
        double[] own = values.AsSpan(model.CoefficientCount, model.OwnCount).ToArray();
        double[][] contributions = Padded.Zeros(factors.Length, rows.Count);
        return QuadraticExpansion.About(rows, model.Family, predictor, own, factors, contributions);
    }
}
