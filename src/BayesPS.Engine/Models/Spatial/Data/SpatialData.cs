using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>
/// Validated data as the estimators see it. Rows are sorted by site and then by their values, so that nothing depends
/// on the input's order; rows without trials or exposure, which say nothing, are left out. Distances are shares of the
/// region's diagonal, the design is orthogonal, and a Gaussian response is standardised.
/// </summary>
internal sealed class SpatialData
{
    private const int MinSites = 3;
    private const int SpacingSample = 500;

    private readonly SpatialDesign design;

    public SpatialData(SglmmData data, SglmmFamily family)
    {
        data.Validate(family);
        Family = family;
        int[] informative = [.. Enumerable.Range(0, data.Count).Where(row => data.Size(row) > 0)];
        var kept = informative.Length == data.Count ? data : data.Take(informative);
        Frame = new CoordinateFrame(kept.Points, data.Geographic);
        Locations places = Frame.Place(kept.Points).Distinct(out int[] siteOf);
        PlaceCount = places.Count;
        if (PlaceCount < MinSites)
        {
            string count = PlaceCount == 1 ? "1 place" : $"{PlaceCount} places";
            throw new BayesException(
                "TooFewSites",
                $"The rows lie at {count}, and a spatial model needs at least {MinSites}. Check the "
                + "coordinate columns.");
        }

        design = new SpatialDesign(kept);
        Sites = GroupNames.Length == 0 ? places : Place(kept.Points).Distinct(out siteOf);
        int[] order = CanonicalOrder(kept, siteOf);
        var sorted = kept.Take(order);
        SourceRow = SglmmPoints.Pick(informative, order);
        SiteOf = SglmmPoints.Pick(siteOf, order);
        FirstRow = new int[Sites.Count + 1];
        for (int row = 0; row < order.Length; row++)
        {
            FirstRow[SiteOf[row] + 1] = row + 1;
        }

        Response = sorted.Response;
        Size = sorted.Trials ?? sorted.Exposure ?? Array.ConvertAll(Response, _ => 1.0);
        Basis = new DesignBasis(design.Names, design.Columns(sorted.Points)!);
        (ResponseCentre, ResponseScale) = family == SglmmFamily.Gaussian ? Standardise(Response) : (0, 1);
        (CloseSpacing, Spacing) = MeasureSpacing(places);
    }

    public SglmmFamily Family { get; }

    public CoordinateFrame Frame { get; }

    public DesignBasis Basis { get; }

    /// <summary>
    /// The distinct places, sorted by X. With group effects, a place is one site for each combination of levels there.
    /// </summary>
    public Locations Sites { get; }

    public int PlaceCount { get; }

    /// <summary>The name of each grouping's standard deviation.</summary>
    public string[] GroupNames => design.GroupNames;

    public int RowCount => Response.Length;

    public int SiteCount => Sites.Count;

    /// <summary>Each row's site, which never decreases.</summary>
    public int[] SiteOf { get; }

    /// <summary>Site s has the rows from FirstRow[s] up to FirstRow[s + 1].</summary>
    public int[] FirstRow { get; }

    /// <summary>Each row's index in the user's data.</summary>
    public int[] SourceRow { get; }

    public double[] Response { get; }

    /// <summary>Each row's trials or exposure, or 1; always positive.</summary>
    public double[] Size { get; }

    /// <summary>The design, as Design[column][row]. Column 0 is all ones.</summary>
    public double[][] Design => Basis.Columns;

    /// <summary>
    /// A latent value x is ResponseCentre + ResponseScale·x to the user. They are 0 and 1 unless the family is
    /// Gaussian.
    /// </summary>
    public double ResponseCentre { get; }

    public double ResponseScale { get; }

    /// <summary>The median distance from a site to its nearest neighbour.</summary>
    public double Spacing { get; }

    /// <summary>The same distance's fifth percentile.</summary>
    public double CloseSpacing { get; }

    /// <summary>Whether each site holds a single yes or no.</summary>
    public bool HasOneTrialPerSite =>
        Family == SglmmFamily.Binomial && RowCount == SiteCount && Array.TrueForAll(Size, trials => trials == 1);

    /// <summary>Points in scaled space, with their groups.</summary>
    public Locations Place(SglmmPoints points) => Frame.Place(points).WithLevels(design.Levels(points));

    /// <summary>The user's columns at some points, for <see cref="DesignBasis.Trend"/>.</summary>
    public double[][]? Columns(SglmmPoints points) => design.Columns(points);

    public double LatentToUser(double latent) => ResponseCentre + (ResponseScale * latent);

    /// <summary>The user's coefficients, from those at the start of a point.</summary>
    public double[] CoefficientsToUser(ReadOnlySpan<double> point)
    {
        double[] coefficients = Array.ConvertAll(Basis.ToUser(point), coefficient => coefficient * ResponseScale);
        coefficients[0] += ResponseCentre;
        return coefficients;
    }

    public double[] CoefficientsFromUser(double[] user)
    {
        double[] coefficients = Basis.FromUser(user);
        coefficients[0] -= ResponseCentre;
        return Array.ConvertAll(coefficients, coefficient => coefficient / ResponseScale);
    }

    /// <summary>The fixed part of each row's latent value.</summary>
    public void Trend(ReadOnlySpan<double> coefficients, Span<double> trend)
    {
        trend.Fill(coefficients[0]);
        for (int column = 1; column < Design.Length; column++)
        {
            Vectors.AddScaled(coefficients[column], Design[column], trend);
        }
    }

    /// <summary>A scaled distance as the user would write it.</summary>
    public string Distance(double scaled) => $"{scaled * Frame.Scale:G4}{(Sites.Dimensions == 3 ? " km" : "")}";

    /// <summary>The part of the rows' log density that does not depend on their latent values.</summary>
    public double LogDensityConstant(ResponseFamily family)
    {
        double sum = 0;
        for (int row = 0; row < RowCount; row++)
        {
            sum += family.Constant(Response[row], Size[row]);
        }

        return sum;
    }

    private static int[] CanonicalOrder(SglmmData data, int[] siteOf)
    {
        int[] order = [.. Enumerable.Range(0, data.Count)];
        Array.Sort(order, (i, j) =>
        {
            int sign = siteOf[i].CompareTo(siteOf[j]);
            foreach (var covariate in data.Points.Covariates)
            {
                sign = sign != 0 ? sign : covariate.Compare(i, j);
            }

            sign = sign != 0 ? sign : data.Size(i).CompareTo(data.Size(j));
            return sign != 0 ? sign : data.Response[i].CompareTo(data.Response[j]);
        });
        return order;
    }

    private static (double Centre, double Scale) Standardise(double[] values)
    {
        double centre = values.Average();
        double scale = Math.Sqrt(values.Average(value => (value - centre) * (value - centre)));
        if (scale < 1e-100)
        {
            throw new BayesException(
                "ConstantResponse",
                "The response varies too little for its variance to be computed. Change its units.");
        }

        foreach (ref double value in values.AsSpan())
        {
            value = (value - centre) / scale;
        }

        return (centre, scale);
    }

    // Sites are sorted by X, so the search for a neighbour stops once X alone is too far.
    private static (double Close, double Median) MeasureSpacing(Locations sites)
    {
        var nearest = new double[Math.Min(sites.Count, SpacingSample)];
        for (int sample = 0; sample < nearest.Length; sample++)
        {
            int site = (int)((long)sample * sites.Count / nearest.Length);
            double best = double.PositiveInfinity;
            for (int direction = -1; direction <= 1; direction += 2)
            {
                for (int other = site + direction;
                    other >= 0 && other < sites.Count && Math.Abs(sites.X[other] - sites.X[site]) < best;
                    other += direction)
                {
                    best = Math.Min(best, sites.Distance(site, other));
                }
            }

            nearest[sample] = Math.Max(best, 1e-12);
        }

        Array.Sort(nearest);
        return (nearest[nearest.Length / 20], nearest[nearest.Length / 2]);
    }
}
