namespace BayesPS.Engine.Spatial;

/// <summary>What a fit needs at places of which only the coordinates are known.</summary>
internal static class GridPoints
{
    /// <summary>
    /// The covariates that such places must hold at their means. There are none if the model is only a trend in the
    /// coordinates.
    /// </summary>
    public static string[] HeldCovariates(SglmmData data) =>
        IsTrend(data) ? [] : [.. data.Predictors.Select(covariate => covariate.Name)];

    /// <summary>The places, with longitudes written as the data write them, and with the terms of any trend.</summary>
    public static SglmmPoints At(SglmmData data, double[] x, double[] y)
    {
        double[] written = AsWritten(data, x);
        var known = IsTrend(data) ? data.Predictors : [];
        return new() { X = written, Y = y, Covariates = [.. known.Select(AtPlaces)] };

        SglmmCovariate AtPlaces(SglmmCovariate term) => term with { Numbers = Is(term, data.Points.X) ? written : y };
    }

    /// <summary>Longitudes from −180 to 180, or from 0 to 360 if the data's are.</summary>
    public static double[] AsWritten(SglmmData data, double[] x)
    {
        double middle = data.Points.X.Max() > 180 ? 180 : 0;
        return data.Geographic ? Array.ConvertAll(x, east => east + MapPlaces.TurnsToward(east, middle)) : x;
    }

    private static bool IsTrend(SglmmData data) =>
        data.Predictors.All(covariate => Is(covariate, data.Points.X) || Is(covariate, data.Points.Y));

    private static bool Is(SglmmCovariate covariate, double[] coordinate) =>
        covariate.Numbers is { } numbers && numbers.AsSpan().SequenceEqual(coordinate);
}
