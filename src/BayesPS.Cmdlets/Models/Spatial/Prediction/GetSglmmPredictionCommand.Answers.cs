using BayesPS.Engine;
using BayesPS.Engine.Spatial;

namespace BayesPS.Cmdlets;

// What goes out: summaries, joint draws, or sums of those.
public sealed partial class GetSglmmPredictionCommand
{
    private const int DefaultDraws = 2000;
    private const int MaxRegionsListed = 5;

    private int SumDraws => Count ?? DefaultDraws;

    private void Answer(FitPrediction prediction, PredictionTargets targets)
    {
        prediction.Count(targets);
        if (!Joint)
        {
            Summarize(prediction, targets);
            return;
        }

        prediction.RequireInside();
        if (!Sums)
        {
            Draw(prediction, targets);
        }
        else if (Total && RegionProperty is null)
        {
            Sum(prediction, targets);
        }
        else
        {
            SumByRegion(prediction, targets);
        }
    }

    private T Ask<T>(FitPrediction prediction, PredictionTargets targets, Func<IProgress<WorkProgress>, T> question)
    {
        T answer = Run(Activity, progress => targets.NamingCells(() => question(progress)));
        if (hasRows)
        {
            prediction.CheckExtrapolation(targets.Points);
        }

        return answer;
    }

    private void Summarize(FitPrediction prediction, PredictionTargets targets)
    {
        var source = prediction.Source;
        var predicted = Ask(prediction, targets, _ => prediction.Predictor.Predict(targets.Points, source.Options));
        var rows = new SglmmRows(prediction, targets, SglmmRows.SummaryNames, RegionProperty is not null);
        for (int row = 0; row < targets.Count; row++)
        {
            Emit(rows.Summary(row, predicted));
        }
    }

    private void Draw(FitPrediction prediction, PredictionTargets targets)
    {
        var predictor = prediction.Predictor;
        var options = prediction.Source.Options;
        var draws = Ask(prediction, targets, _ => predictor.Draw(targets.Points, options, Count!.Value, Seed));
        var rows = new SglmmRows(prediction, targets, SglmmRows.DrawNames, RegionProperty is not null);

        // Draws are made off the pipeline thread, a batch at a time.
        using var batches = draws.Chunk(Math.Max(1, GridBlock / targets.Count)).GetEnumerator();
        int number = 0;
        while (Run(Activity, _ => batches.MoveNext()))
        {
            foreach (double[] surface in batches.Current)
            {
                number++;
                for (int row = 0; row < targets.Count; row++)
                {
                    Emit(rows.Draw(row, number, surface, Seed));
                }
            }
        }
    }

    private void Sum(FitPrediction prediction, PredictionTargets targets)
    {
        double[] weights = targets.Weights(Weight, allowNegative: true);
        var options = prediction.Source.Options;
        var sum = Ask(
            prediction, targets, _ => prediction.Predictor.Sum(targets.Points, weights, options, SumDraws, Seed));
        Emit(new SglmmTotal(prediction.Fit.Group, sum, targets.Points.Count, SumDraws, options.Level, Seed));
    }

    /// <summary>A row a region; or, for an average without regions, one row.</summary>
    private void SumByRegion(FitPrediction prediction, PredictionTargets targets)
    {
        var source = prediction.Source;
        double[] weights = targets.Weights(Weight, allowNegative: Total);
        if (Average && HasGrid && source.Fit.Data.Geographic)
        {
            // A cell's area is in proportion to the cosine of its latitude.
            weights = [.. weights.Zip(targets.Points.Y, (weight, latitude) => weight * double.CosPi(latitude / 180))];
        }

        var points = targets.Points;
        IReadOnlyList<RegionMembers> regions = [new([.. Enumerable.Range(0, points.Count)], weights)];
        if (RegionProperty is not null)
        {
            var assignment = Assign(prediction, targets, weights);
            points = assignment.Points;
            regions = assignment.Members;
        }

        RegionMembers[] counted = [.. regions.Select(region => Average ? region.Normalized() : region)];
        int weightless = regions.Zip(counted).Count(pair => pair.First.Points.Length > pair.Second.Points.Length);
        if (weightless > 0)
        {
            Warn(prediction, $"Averages are null where every weight is zero: {weightless:N0} of {regions.Count:N0}.");
        }

        var summing = new RegionalSums(prediction.Predictor, source.Fit, SumDraws, Seed);
        var sums = Ask(
            prediction, targets, progress => summing.Compute(points, counted, source.Options, progress, Cancellation));
        foreach (var (index, sum) in sums.Index())
        {
            int? region = RegionProperty is null ? null : index;
            Emit(SglmmRows.Regional(source, region, regions[index].Points.Length, sum, SumDraws, Seed));
        }
    }

    private RegionAssignment Assign(FitPrediction prediction, PredictionTargets targets, double[] weights)
    {
        var outline = prediction.Source.Outline!;
        var points = targets.Points;
        int[]? named = RegionColumn is null ? null : targets.NamedRegions(RegionColumn, outline);
        var assignment = Run(Activity, _ => new RegionAssignment(outline, points, weights, RegionsOf, Cancellation));
        string unit = HasGrid ? "cell" : "row";
        string[] empty = [.. assignment.EmptyRegions.Select(region => outline.Regions[region].Name)];
        if (empty.Length > 0)
        {
            string more = empty.Length > MaxRegionsListed ? ", …" : "";
            string names = string.Join(", ", empty.Take(MaxRegionsListed)) + more;
            string fate = Average && HasGrid ? "are predicted at one point inside them" : "have null results";
            string remedy = HasGrid ? " Give a smaller -CellSize." : "";
            Warn(prediction, $"Regions that hold no {unit} {fate}: {empty.Length:N0} of {outline.Regions.Count:N0} "
                + $"({names}).{remedy}");
        }

        if (assignment.SharedPoints > 0)
        {
            Warn(prediction, $"Regions of {outline.Name} overlap. A {unit} counts in each region that holds it, and "
                + $"{assignment.SharedPoints:N0} of {points.Count:N0} are in several.");
        }

        if (HasGrid && Average)
        {
            assignment.FillEmptyRegions(prediction.Source.Fit.Data);
        }
        else if (HasGrid && Weight is null)
        {
            Warn(prediction, "On a grid, -Total adds one value a cell, so it grows with a region's area. Use -Average "
                + "for a prevalence or a rate; for a number of cases, pipe in rows with a population as -Weight.");
        }

        return assignment;

        List<int> RegionsOf(int point) =>
            named is null ? outline.RegionsAt(points.X[point], points.Y[point]) : [named[point]];
    }
}
