namespace BayesPS.Engine.Spatial;

/// <summary>
/// One joint draw, in scaled units: the coefficients of the orthogonal design, and the latent surface at some points.
/// </summary>
internal sealed record SurfaceDraw(double[] Coefficients, double[] Latent);

/// <summary>The posterior of a fit's latent surface.</summary>
internal interface ISurface
{
    /// <summary>What is doubtful about every prediction from it.</summary>
    IEnumerable<string> Warnings { get; }

    /// <summary>The prediction at each point, in the user's units.</summary>
    SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options);

    /// <summary>
    /// Joint draws, made as they are asked for. A draw takes its random numbers from streams of its own.
    /// </summary>
    IEnumerable<SurfaceDraw> Draw(SglmmPoints points, bool withNugget, int count, int seed);

    /// <summary>The field at the sites with its correlation removed.</summary>
    double[] Whiten();
}
