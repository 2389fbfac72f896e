namespace BayesPS.Engine.Spatial;

/// <summary>
/// Counts the rows of a prediction that lie far outside the fitted data. That is most often a slip of units or swapped
/// columns, and its prediction looks as sound as any other.
/// </summary>
internal sealed class Extrapolation
{
    // In diagonals of the box round the sites, from its centre: half a diagonal or more beyond every site.
    private const double MaxDistance = 1;

    private readonly SglmmData data;
    private readonly CoordinateFrame frame;
    private readonly (string Name, double Low, double High)[] covariates;
    private readonly long[] covariateCounts;
    private long farCount, rowCount;
    private (double X, double Y) firstFar;

    public Extrapolation(SglmmData data)
    {
        this.data = data;
        frame = new CoordinateFrame(data.Points, data.Geographic);
        covariates =
        [
            .. data.Predictors
                .Where(covariate => covariate.Numbers is not null)
                .Select(covariate => (covariate.Name, covariate.Numbers!.Min(), covariate.Numbers!.Max())),
        ];
        covariateCounts = new long[covariates.Length];
    }

    public IEnumerable<string> Warnings
    {
        get
        {
            SglmmPoints sites = data.Points;
            if (farCount > 0)
            {
                yield return $"{Share(farCount)} far outside the fitted sites, the first at ({firstFar.X:G7}, "
                    + $"{firstFar.Y:G7}). The sites span {sites.X.Min():G7} to {sites.X.Max():G7} and "
                    + $"{sites.Y.Min():G7} to {sites.Y.Max():G7}. So far off, the prediction is only the regional "
                    + "average: check the units and the order of the coordinates.";
            }

            foreach (var ((name, low, high), count) in covariates.Zip(covariateCounts).Where(pair => pair.Second > 0))
            {
                yield return $"{Share(count)} far outside the fitted values of '{name}', which run from {low:G6} to "
                    + $"{high:G6}. Check its units.";
            }
        }
    }

    public void Add(SglmmPoints points)
    {
        rowCount += points.Count;
        Locations places = frame.Place(points);
        for (int i = 0; i < places.Count; i++)
        {
            if (double.Hypot(double.Hypot(places.X[i], places.Y[i]), places.Z[i]) > MaxDistance)
            {
                firstFar = farCount == 0 ? (points.X[i], points.Y[i]) : firstFar;
                farCount++;
            }
        }

        // A covariate is far outside when it passes the fitted values by more than their own span.
        foreach (var (index, (name, low, high)) in covariates.Index())
        {
            double[] values = Array.Find(points.Covariates, given => given.Name == name)?.Numbers ?? [];
            covariateCounts[index] += values.Count(value => value < low - (high - low) || value > high + (high - low));
        }
    }

    private string Share(long count)
    {
        string verb = count == 1 ? "lies" : "lie";
        return rowCount == 1 ? "The row lies" : $"{count:N0} of {rowCount:N0} rows {verb}";
    }
}
