using BayesPS.Engine.Linear;
using BayesPS.Engine.Regression;
using OxyPlot;

namespace BayesPS.Reporting;

/// <summary>A posterior predictive check: the data beside new data that the model gives at the same rows.</summary>
internal static class PredictiveChart
{
    private const string Title = "The data against the model's own";
    private const int MaxBins = 24;
    private const int CurvePoints = 80;

    public static Chart Draw(RegressionResult fit, CancellationToken cancellation)
    {
        var replicates = Replicates.Of(fit, cancellation);
        double level = fit.Posterior.Options.Level;
        var chart = fit.Model.IsCensored ? Survival(fit.Model, replicates, level) : Histogram(fit.Model, replicates, level);
        chart.Caption += replicates.Observed.Length < fit.Observations
            ? $" A sample of {Wording.Count(replicates.Observed.Length, "row")} is used."
            : "";
        return chart;
    }

    private static Chart Histogram(RegressionModel model, Replicates replicates, double level)
    {
        string name = model.Design.Formula.Response.Label;
        bool isLogarithmic = model.Family is LogNormalFamily or GammaFamily;
        double[] values = Array.ConvertAll(replicates.Observed, row => Scaled(row.Value));
        string[]? labels = model.Coding.Levels is [var @event] ? [$"not {@event}", @event] : model.Coding.Levels;
        double least = labels is null ? values.Min() : 0;
        double range = (labels is null ? values.Max() : labels.Length - 1) - least;
        int bins = labels?.Length ?? Math.Clamp((int)(1.5 * Math.Sqrt(values.Length)), 5, MaxBins);
        double width = range > 0 ? range / bins : 1;
        if (model.Family.IsDiscrete)
        {
            width = Math.Ceiling((range + 1) / bins);
            bins = (int)Math.Ceiling((range + 1) / width);
            least -= 0.5;
        }

        double[] seen = Count(replicates.Observed.Select(row => row.Value));
        double[][] simulated = Array.ConvertAll(replicates.Simulated, Count);
        DrawInterval[] expected = [.. seen.Select((_, bin) => DrawInterval.Of(Array.ConvertAll(simulated, counts => counts[bin]), level))];
        int outside = seen.Zip(expected).Count(bin => bin.First < bin.Second.Lower || bin.First > bin.Second.Upper);
        var across = labels is null ? Scales.Linear(isLogarithmic ? $"log10({name})" : name) : Scales.Names(name, labels);
        var chart = new Chart(Title, across, Scales.Whole("Rows", 0))
        {
            Caption = $"A check of fit: the rows in each class, against new data from the model with {Wording.Level(level)} "
                + "intervals. The end classes take all values beyond them.",
        };
        var strokes = expected.Select((each, bin) => (Place(bin, each.Lower), Place(bin, each.Upper)));
        chart.Strokes(strokes, OxyColor.FromAColor(90, Theme.Main), thickness: 6);
        chart.Points(expected.Select((each, bin) => Place(bin, each.Mean)), Theme.Main, "Predicted", radius: 3, open: true);
        chart.Points(
            seen.Select((count, bin) => Place(bin, count)), Theme.Contrast, $"Observed ({outside} of {bins} outside)", 2.6, MarkerType.Diamond);
        return chart;

        double Scaled(double value) => isLogarithmic ? Math.Log10(value) : value;

        DataPoint Place(int bin, double count) => new(least + ((bin + 0.5) * width), count);

        double[] Count(IEnumerable<double> responses)
        {
            var counts = new double[bins];
            foreach (double response in responses)
            {
                counts[(int)Math.Clamp((Scaled(response) - least) / width, 0, bins - 1)]++;
            }

            return counts;
        }
    }

    private static Chart Survival(RegressionModel model, Replicates replicates, double level)
    {
        Observation[] rows = [.. replicates.Observed.OrderBy(row => row.Value).ThenBy(row => row.Censored)];
        var chart = new Chart(Title, Scales.Linear(model.Design.Formula.Response.Label), Scales.Linear("Share above", 0, 1.02))
        {
            Caption = "A check of fit: the Kaplan–Meier curve, which allows for censoring, against new data from the model "
                + $"with a {Wording.Level(level)} band.",
        };
        var curve = Enumerable.Range(0, CurvePoints)
            .Select(step => double.Lerp(rows[0].Value, rows[^1].Value, step / (CurvePoints - 1.0)))
            .Select(x => (X: x, Share: DrawInterval.Of(Array.ConvertAll(replicates.Simulated, y => DrawInterval.ShareAbove(y, x)), level)))
            .ToArray();
        chart.Band(curve.Select(point => (point.X, point.Share.Lower, point.Share.Upper)), Theme.Main);
        chart.Line(curve.Select(point => new DataPoint(point.X, point.Share.Mean)), Theme.Main, "Predicted");
        chart.Line(KaplanMeier(rows), Theme.Contrast, "Observed", thickness: 1.5);
        return chart;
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
