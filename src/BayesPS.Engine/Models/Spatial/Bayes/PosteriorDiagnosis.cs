using BayesPS.Engine.Linear;
using MathNet.Numerics.Statistics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Says where a spatial posterior is approximate, or is decided by its priors rather than by the data.
/// </summary>
/// <param name="problem">The data.</param>
/// <param name="priors">The priors in force.</param>
/// <param name="points">The draws, as points[chain][draw].</param>
internal sealed class PosteriorDiagnosis(SpatialProblem problem, SpatialPriors priors, double[][][] points)
{
    // The default prior's quartiles of the range are a factor of 4.8 apart; a posterior this wide has learnt little.
    private const double MaxRangeQuartileRatio = 4;

    private readonly ParameterLayout layout = problem.Layout;

    public IEnumerable<string> Warnings(bool isExact)
    {
        if (!isExact)
        {
            yield return $"This posterior is approximate, as the survey has over {LatentSystems.MaxDenseSites:N0} "
                + "sites or -Neighbors was given. The EP likelihood was integrated over the covariance parameters, and "
                + "predictions hold those at their medians.";
        }

        if (problem.Regression.Separated.Length > 0)
        {
            string names = string.Join(", ", problem.Regression.Separated.Select(index => $"'{layout.Name(index)}'"));
            yield return $"Separation: some rows hold one outcome only, so it is the prior that bounds {names}. "
                + "Merge the level with another, or choose that prior yourself with -Prior.";
        }

        if (PriorConflict.Warning([.. priors.All.Where((_, index) => Conflicts(index))]) is { } conflict)
        {
            yield return conflict;
        }

        double[] ranges = Values(point => point[layout.Range]);
        if (priors.All[layout.Range].IsDefault && Math.Exp(ranges.InterquartileRange()) > MaxRangeQuartileRatio)
        {
            yield return "The data say little of the field's range, so its posterior is mostly its prior: the field "
                + "may be absent, "
                + "or finer than the sites' spacing. Give what you know of it with -Prior @{ Range = 'LogNormal(…)' }.";
        }
    }

    private double[] Values(Func<double[], double> value) => [.. points.SelectMany(chain => chain.Select(value))];

    private bool Conflicts(int index)
    {
        ParameterPrior prior = priors.All[index];
        double[] values = Values(
            point => index < layout.Coefficients
                ? priors.PriorValue(index, point)
                : layout.ToUser(index, point[index]));
        if (prior.Prior.Kind == PriorKind.RootExponential)
        {
            prior = prior with { Prior = prior.Prior with { Kind = PriorKind.Exponential } };
            values = Array.ConvertAll(values, Math.Sqrt);
        }

        return values.Length > 1 && PriorConflict.Exists(prior, values.Mean(), values.StandardDeviation());
    }
}
