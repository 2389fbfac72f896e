using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Joint draws of a spatial fit's coefficients and of all else in its rows' latent values, for average effects.
/// </summary>
internal sealed class SpatialResponseDraws : IResponseDraws
{
    // A value is held for each row and draw, so a large survey has fewer draws.
    private const double MaxValues = 2e7;
    private const int MinDraws = 200, MaxDraws = 4000;

    private readonly ResponseFamily family;
    private readonly double[][] latents;

    public SpatialResponseDraws(SglmmResult fit, Design design, int maxDraws, CancellationToken cancellation)
    {
        var data = new SpatialData(fit.Data, fit.Options.Family);
        family = new ResponseFamily(data.Family);
        SglmmPoints points = fit.Data.Points;
        int count = Math.Min(maxDraws, (int)Math.Clamp(MaxValues / points.Count, MinDraws, MaxDraws));
        latents = Array.ConvertAll(points.X, _ => new double[count]);
        double[][] coefficients = Array.ConvertAll(data.Design, _ => new double[count]);
        double[][]? columns = data.Columns(points);
        ISurface surface = SglmmPredictor.SurfaceOf(fit, data, new ParallelContext(0, cancellation));
        bool withNugget = data.Family != SglmmFamily.Gaussian;
        foreach (var (index, draw) in surface.Draw(points, withNugget, count, seed: 0).Index())
        {
            double[] trend = data.Basis.Trend(points.Count, columns, draw.Coefficients);
            for (int row = 0; row < trend.Length; row++)
            {
                latents[row][index] = data.ResponseScale * (draw.Latent[row] - trend[row]);
            }

            foreach (var (column, value) in data.CoefficientsToUser(draw.Coefficients).Index())
            {
                coefficients[column][index] = value;
            }
        }

        // The group effects are part of the field.
        var zeros = new double[count];
        Linear = new(
            count,
            coefficients,
            [.. design.Groupings.Select(grouping => Array.ConvertAll(grouping.Levels, _ => zeros))]);
    }

    public LinearDraws Linear { get; }

    public void AddLatent(int row, Span<double> predictor) => Vectors.AddScaled(1, latents[row], predictor);

    public void ToMean(Span<double> predictor) => family.ToMeans(predictor);
}
