using BayesPS.Engine.Numerics.Sparse;

namespace BayesPS.Engine.Spatial.Vecchia;

/// <summary>
/// Finds where a large fit should start, by fitting a part of its sites. The part is many small patches spread over the
/// region: thinning would lose the short distances, and one block the long ones.
/// </summary>
/// <param name="Start">A point of the whole problem's layout.</param>
/// <param name="NeedsEp">Whether Laplace is sure to fail its check on the whole, so that Auto need not try it.</param>
internal sealed record PilotFit(double[] Start, bool NeedsEp)
{
    private const int MinSites = 8000;
    private const int Reduction = 8;
    private const int PatchSize = 32;

    // The bias of so few is far below the part's sampling error.
    private const int MaxNeighbors = 10;

    /// <summary>Null if the problem is small, or the part is too poor to be fitted.</summary>
    public static PilotFit? Run(SpatialProblem problem, Cliques cliques, int? neighbors)
    {
        if (problem.Data.SiteCount < MinSites)
        {
            return null;
        }

        Point[] sites = Point.From(problem.Data.Sites);
        HashSet<int> chosen = Patches(sites, cliques, problem.Cancellation);
        problem.Progress?.Report(
            new WorkProgress(0.03, $"Fitting {chosen.Count:N0} of the sites, to find where to start."));
        int pilotNeighbors = Math.Min(neighbors ?? MaxNeighbors, MaxNeighbors);
        SglmmOptions options = problem.Options with { Neighbors = pilotNeighbors };
        if (options.Method == SglmmMethod.Bayes)
        {
            options = options with { Method = SglmmMethod.Auto, Sampler = null, Priors = null };
        }

        SglmmResult pilot;
        try
        {
            pilot = SglmmModel.Fit(Part(problem.Data, chosen), options, cancellation: problem.Cancellation);
        }
        catch (BayesException)
        {
            // The part may lack what the whole has, such as a rare level of a factor.
            return null;
        }

        if (!pilot.Converged)
        {
            return null;
        }

        SglmmParameters found = pilot.Parameters;
        var start = new SpatialParameters(
            found.Coefficients,
            found.Variance,
            found.Range / problem.Data.Frame.Scale,
            found.Smoothness,
            found.Nugget ?? 0,
            found.Dispersion ?? double.PositiveInfinity);

        // The same bias is √Reduction times as many standard errors of the whole; a factor of 2 leaves a margin.
        bool needsEp = pilot.Method == SglmmMethod.EP || 2 * pilot.LaplaceError > LaplaceCheck.MaxError;
        return new PilotFit(problem.Layout.Pack(start), needsEp);
    }

    // The first sites of the max-min order are spread evenly, so they are the patches' centres.
    private static HashSet<int> Patches(Point[] sites, Cliques cliques, CancellationToken cancellation)
    {
        Point[] rounded = Array.ConvertAll(sites, new Lattice(sites).Round);
        var tree = new KdTree(rounded, cancellation);
        HashSet<int> chosen = [];
        int[] patch = new int[PatchSize];
        double[] squares = new double[PatchSize];
        for (int clique = 0; chosen.Count < sites.Length / Reduction; clique++)
        {
            tree.Nearest(rounded[cliques[clique][^1]], sites.Length, patch, squares);
            chosen.UnionWith(patch);
        }

        return chosen;
    }

    // The orthogonal design and the standardised response are passed as they are, so the estimates need no conversion.
    private static SglmmData Part(SpatialData data, HashSet<int> chosen)
    {
        int[] rows = [.. Enumerable.Range(0, data.RowCount).Where(row => chosen.Contains(data.SiteOf[row]))];
        double[] sizes = SglmmPoints.Pick(data.Size, rows);
        return new SglmmData
        {
            Points = Coordinates(data.Sites.Take(SglmmPoints.Pick(data.SiteOf, rows)), data.Frame) with
            {
                Covariates = [.. data.Design.Skip(1).Select(Covariate)],
            },
            Geographic = data.Sites.Dimensions == 3,
            Response = SglmmPoints.Pick(data.Response, rows),
            Trials = data.Family == SglmmFamily.Binomial ? sizes : null,
            Exposure = data.Family is SglmmFamily.Poisson or SglmmFamily.NegativeBinomial ? sizes : null,
        };

        SglmmCovariate Covariate(double[] column, int index) =>
            new() { Name = $"Column {index}", Numbers = SglmmPoints.Pick(column, rows) };
    }

    // Coordinates with the user's distances. The globe's centre is half way between its poles.
    private static SglmmPoints Coordinates(Locations places, CoordinateFrame frame)
    {
        Point[] points = Point.From(places);
        if (places.Dimensions == 2)
        {
            return new()
            {
                X = Array.ConvertAll(points, point => point.X * frame.Scale),
                Y = Array.ConvertAll(points, point => point.Y * frame.Scale),
            };
        }

        Point[] poles = Point.From(frame.Place(new() { X = [0, 0], Y = [-90, 90] }));
        Point centre = poles[0].Midpoint(poles[1]);
        return new() { X = Array.ConvertAll(points, Longitude), Y = Array.ConvertAll(points, Latitude) };

        double Longitude(Point point) => 180 * double.Atan2Pi(point.Y - centre.Y, point.X - centre.X);

        double Latitude(Point point) =>
            180 * double.Atan2Pi(point.Z - centre.Z, double.Hypot(point.X - centre.X, point.Y - centre.Y));
    }
}
