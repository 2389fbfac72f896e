using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>New data sets that the model would give at its own rows, for checking it against the real one.</summary>
/// <param name="Observed">The responses of the rows used.</param>
/// <param name="Simulated">For each of some posterior draws, an uncensored response for each of those rows.</param>
/// <param name="Expected">The posterior mean of each of those rows' expected response.</param>
internal sealed record Replicates(Observation[] Observed, double[][] Simulated, double[] Expected)
{
    private const int Count = 400;
    private const int MaxRows = 3000;

    /// <summary>Of many rows, a fixed random sample is used.</summary>
    public static Replicates Of(RegressionResult result, CancellationToken cancellation)
    {
        var model = result.Model;
        var draws = new RegressionDraws(result, Count);
        var random = draws.Random("replicates");
        int total = model.Matrix.Rows;
        int[] rows = [.. Enumerable.Range(0, total).Where(_ => random.NextDouble() * total <= MaxRows)];
        var expected = new double[rows.Length];
        double[][] simulated = [.. Enumerable.Range(0, draws.Count).Select(_ => new double[rows.Length])];
        var predictor = new double[draws.Count];
        foreach (var (place, row) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Linear.Predict(model.Matrix, row, predictor);
            double size = model.Observations[row].Size;
            for (int draw = 0; draw < predictor.Length; draw++)
            {
                simulated[draw][place] = model.Family.Simulate(predictor[draw], size, draws.Own, draw, random);
            }

            draws.ToMean(predictor);
            expected[place] = predictor.Average();
        }

        return new(Array.ConvertAll(rows, row => model.Observations[row]), simulated, expected);
    }
}
