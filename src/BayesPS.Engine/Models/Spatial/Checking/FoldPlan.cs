using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Checking;

/// <summary>
/// Each row's fold, and the unit (site, block or region) with which it was dealt. Neither depends on the order of the
/// rows.
/// </summary>
internal sealed class FoldPlan
{
    private const double KilometresPerDegree = 6371 * Math.PI / 180;

    public FoldPlan(SglmmData data, CrossValidationOptions options)
    {
        var frame = new CoordinateFrame(data.Points, data.Geographic);
        int sites = frame.Place(data.Points).Distinct(out int[] siteOf).Count;
        var firstRow = new int[sites];
        for (int row = siteOf.Length - 1; row >= 0; row--)
        {
            firstRow[siteOf[row]] = row;
        }

        if (sites < options.Folds)
        {
            throw new BayesException(
                "TooManyFolds",
                $"{sites} sites cannot fill {options.Folds} folds. Lower -Folds; -Folds {sites} leaves out one "
                + "site at a time.");
        }

        var places = ToPlane(data.Points.Take(firstRow), data.Geographic);
        int[] unitOfSite = options.Scheme switch
        {
            FoldScheme.Regions => Regions(places, options.Folds),
            FoldScheme.Blocks => Blocks(places, options.BlockSize!.Value, options.Folds),
            _ => [.. Enumerable.Range(0, sites)],
        };
        UnitOf = SglmmPoints.Pick(unitOfSite, siteOf);
        FoldOf = options.Scheme == FoldScheme.Regions
            ? UnitOf
            : SglmmPoints.Pick(AssignFolds(unitOfSite, options), UnitOf);
    }

    public int[] UnitOf { get; }

    public int[] FoldOf { get; }

    // The sinusoidal projection about the mean meridian keeps areas, and has no seam inside the data.
    private static (double X, double Y)[] ToPlane(SglmmPoints sites, bool geographic)
    {
        if (!geographic)
        {
            return [.. sites.X.Zip(sites.Y)];
        }

        double sumSine = sites.X.Sum(x => double.SinPi(x / 180));
        double sumCosine = sites.X.Sum(x => double.CosPi(x / 180));
        double meridian = 180 * double.Atan2Pi(sumSine, sumCosine);
        return [.. sites.X.Zip(sites.Y, Project)];

        (double X, double Y) Project(double longitude, double latitude)
        {
            double degreesEast = Math.IEEERemainder(longitude - meridian, 360);
            double x = KilometresPerDegree * degreesEast * double.CosPi(latitude / 180);
            return (x, KilometresPerDegree * latitude);
        }
    }

    // Cuts across the longer side, again and again, so that the regions are compact and equal in sites.
    private static int[] Regions((double X, double Y)[] places, int folds)
    {
        var regionOf = new int[places.Length];
        Cut([.. Enumerable.Range(0, places.Length)], 0, folds);
        return regionOf;

        void Cut(int[] sites, int first, int count)
        {
            if (count == 1)
            {
                Array.ForEach(sites, site => regionOf[site] = first);
                return;
            }

            bool wide = Extent(site => places[site].X) >= Extent(site => places[site].Y);
            int[] sorted = [.. sites.OrderBy(site => wide ? places[site] : (places[site].Y, places[site].X))];
            int half = count / 2;
            int cut = (int)((long)sites.Length * half / count);
            Cut(sorted[..cut], first, half);
            Cut(sorted[cut..], first + half, count - half);

            double Extent(Func<int, double> coordinate) => sites.Max(coordinate) - sites.Min(coordinate);
        }
    }

    private static int[] Blocks((double X, double Y)[] places, double side, int folds)
    {
        double left = places.Min(place => place.X);
        double bottom = places.Min(place => place.Y);
        var numbers = new Dictionary<(double, double), int>();
        var blockOf = new int[places.Length];
        for (int site = 0; site < places.Length; site++)
        {
            var cell = (Math.Floor((places[site].X - left) / side), Math.Floor((places[site].Y - bottom) / side));
            numbers.TryAdd(cell, numbers.Count);
            blockOf[site] = numbers[cell];
        }

        if (numbers.Count < folds)
        {
            double width = places.Max(place => place.X) - left;
            double height = places.Max(place => place.Y) - bottom;
            throw new BayesException(
                "TooManyFolds",
                $"The sites span {width:G6} by {height:G6}, so blocks of side {side} number {numbers.Count} and "
                + $"cannot fill {folds} folds. Lower -BlockSize or -Folds.");
        }

        return blockOf;
    }

    // In random order, each unit goes to the fold that has the fewest sites so far.
    private static int[] AssignFolds(int[] unitOfSite, CrossValidationOptions options)
    {
        var sizes = new int[unitOfSite.Max() + 1];
        Array.ForEach(unitOfSite, unit => sizes[unit]++);
        var random = new RandomStream(options.Seed, "folds");
        var emptyFolds = Enumerable.Range(0, options.Folds).Select(fold => (fold, (0, fold)));
        var folds = new PriorityQueue<int, (int Sites, int Fold)>(emptyFolds);
        var foldOf = new int[sizes.Length];
        var shuffled = sizes.Select((_, unit) => (unit, Key: random.NextBits())).OrderBy(drawn => drawn.Key);
        foreach (var (unit, _) in shuffled)
        {
            folds.TryDequeue(out foldOf[unit], out var load);
            folds.Enqueue(load.Fold, (load.Sites + sizes[unit], load.Fold));
        }

        return foldOf;
    }
}
