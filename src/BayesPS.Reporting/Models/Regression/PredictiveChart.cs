using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A posterior predictive check: the data beside new data that the model gives at the same rows.</summary>
internal static class PredictiveChart
{
    private const string Title = "The data against the model's own";
    private const int MinBins = 5;
    private const int MaxBins = 24;
    private const int MaxCalibrationBins = 10;
    private const int CurvePoints = 80;

    public static Chart Draw(RegressionResult fit, CancellationToken cancellation)
    {
        var replicates = Replicates.Of(fit, cancellation);
        double level = fit.Posterior.Options.Level;
        var chart = fit.Model switch
        {
            { IsCensored: true } => Survival(fit.Model, replicates, level),
            { IsOrdinal: false, Coding.Levels: not null } => Calibration(fit.Model, replicates, level),
            _ => Histogram(fit.Model, replicates, level),
        };
        chart.Caption += replicates.Observed.Length < fit.Observations
            ? $" A sample of {Wording.Count(replicates.Observed.Length, "row")} is used."
            : "";
        return chart;
    }

    private static Chart Histogram(RegressionModel model, Replicates replicates, double level)
    {
        bool isLogarithmic = model.Family is LogNormalFamily or GammaFamily;
        double[] values = Array.ConvertAll(replicates.Observed, row => Scaled(row.Value));
        string[]? labels = model.Coding.Levels;
        var (start, width, bins) = labels is null ? Classes(values) : (-0.5, 1, labels.Length);
        string name = model.Design.Formula.Response.Label;
        string quantity = isLogarithmic ? $"log10({name})" : name;
        var across = labels is null ? Scales.Linear(quantity) : Scales.Names(name, labels);
        var chart = new Chart(Title, across, Scales.Whole("Rows", 0))
        {
            Caption = "A check of fit: the rows in each class, against new data from the model with "
                + $"{Wording.Level(level)} intervals. The end classes take all values beyond them.",
        };
        double[] centres = [.. Enumerable.Range(0, bins).Select(bin => start + ((bin + 0.5) * width))];
        AddComparison(chart, centres, replicates, Count, level);
        return chart;

        double Scaled(double value) => isLogarithmic ? Math.Log10(value) : value;

        double[] Count(double[] responses)
        {
            var counts = new double[bins];
            foreach (double response in responses)
            {
                counts[(int)Math.Clamp((Scaled(response) - start) / width, 0, bins - 1)]++;
            }

            return counts;
        }
    }

    // Whole numbers, such as ratings, get classes with the same number of possible values in each.
    private static (double Start, double Width, int Count) Classes(double[] values)
    {
        double least = values.Min();
        double range = values.Max() - least;
        int wanted = Math.Clamp((int)(1.5 * Math.Sqrt(values.Length)), MinBins, MaxBins);
        if (!Array.TrueForAll(values, double.IsInteger))
        {
            return (least, range > 0 ? range / wanted : 1, wanted);
        }

        double width = range < MaxBins ? 1 : Math.Ceiling((range + 1) / wanted);
        return (least - 0.5, width, (int)Math.Ceiling((range + 1) / width));
    }

    // Any model with an intercept matches the total of two outcomes, so the rows are divided by their probability.
    private static Chart Calibration(RegressionModel model, Replicates replicates, double level)
    {
        int wanted = Math.Clamp((int)Math.Sqrt(replicates.Observed.Length / 4.0), 2, MaxCalibrationBins);
        var bins = EqualBins.Of(replicates.Expected, wanted);
        var across = Scales.Linear($"Fitted {EffectWording.Quantity(model)}");
        var chart = new Chart(Title, across, Scales.Linear("Share of rows with the event"))
        {
            Caption = "A check of fit: rows are classed by their fitted probability, and the share of events in each "
                + $"class is set against new data from the model with {Wording.Level(level)} intervals.",
        };
        AddComparison(chart, Means(replicates.Expected), replicates, Means, level);
        return chart;

        double[] Means(double[] values) => [.. bins.Select(rows => rows.Average(row => values[row]))];
    }

    private static void AddComparison(
        Chart chart, double[] places, Replicates replicates, Func<double[], double[]> summarise, double level)
    {
        double[] seen = summarise(Array.ConvertAll(replicates.Observed, row => row.Value));
        double[][] simulated = [.. replicates.Simulated.Select(summarise)];
        DrawInterval[] expected =
            [.. seen.Select((_, bin) => DrawInterval.Of(Array.ConvertAll(simulated, each => each[bin]), level))];
        var strokes = expected.Select((each, bin) => (Point(each.Lower, bin), Point(each.Upper, bin)));
        chart.Strokes(strokes, OxyColor.FromAColor(90, Theme.Main), thickness: 6);
        chart.Points(expected.Select((each, bin) => Point(each.Mean, bin)), Theme.Main, "Predicted", 3, open: true);
        chart.Points(seen.Select(Point), Theme.Contrast, "Observed", 2.6, MarkerType.Diamond);
        int outside = seen.Zip(expected).Count(bin => bin.First < bin.Second.Lower || bin.First > bin.Second.Upper);
        chart.Caption += $" The data lie outside in {outside} of {Wording.Count(seen.Length, "class", "classes")}.";

        DataPoint Point(double value, int bin) => new(places[bin], value);
    }

    private static Chart Survival(RegressionModel model, Replicates replicates, double level)
    {
        Observation[] rows = [.. replicates.Observed.OrderBy(row => row.Value).ThenBy(row => row.Censored)];
        var across = Scales.Linear(model.Design.Formula.Response.Label);
        var chart = new Chart(Title, across, Scales.Linear("Share above", 0, 1.02))
        {
            Caption = "A check of fit: the Kaplan–Meier curve, which allows for censoring, against new data from the "
                + $"model with a {Wording.Level(level)} band.",
        };
        var curve = Enumerable.Range(0, CurvePoints)
            .Select(step => double.Lerp(rows[0].Value, rows[^1].Value, step / (CurvePoints - 1.0)))
            .Select(x => (X: x, Share: ShareAbove(x)))
            .ToArray();
        chart.Band(curve.Select(point => (point.X, point.Share.Lower, point.Share.Upper)), Theme.Main);
        chart.Line(curve.Select(point => new DataPoint(point.X, point.Share.Mean)), Theme.Main, "Predicted");
        chart.Line(KaplanMeier(rows), Theme.Contrast, "Observed", thickness: 1.5);
        return chart;

        DrawInterval ShareAbove(double x) =>
            DrawInterval.Of(Array.ConvertAll(replicates.Simulated, set => DrawInterval.ShareAbove(set, x)), level);
    }

    private static IEnumerable<DataPoint> KaplanMeier(Observation[] sorted)
    {
        double share = 1;
        foreach (var (index, row) in sorted.Index())
        {
            yield return new(row.Value, share);
            share *= row.Censored ? 1 : 1 - (1.0 / (sorted.Length - index));
            yield return new(row.Value, share);
        }
    }
}
