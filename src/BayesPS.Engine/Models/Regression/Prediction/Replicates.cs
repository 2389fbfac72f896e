using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>New data sets that the model would give at its own rows, for checking it against the real one.</summary>
/// <param name="Observed">The responses of the rows used.</param>
/// <param name="Simulated">For each of some posterior draws, an uncensored response for each of those rows.</param>
internal sealed record Replicates(Observation[] Observed, double[][] Simulated)
{
    private const int Count = 400;
    private const int MaxRows = 3000;

    /// <summary>Of many rows, a fixed random sample is used.</summary>
    public static Replicates Of(RegressionResult result, CancellationToken cancellation)
    {
        var model = result.Model;
        var draws = new RegressionDraws(result, Count);
        var random = draws.Random("replicates");
        int[] rows = [.. Enumerable.Range(0, model.Matrix.Rows).Where(_ => random.NextDouble() * model.Matrix.Rows <= MaxRows)];
        double[][] simulated = [.. Enumerable.Range(0, draws.Count).Select(_ => new double[rows.Length])];
        var predictor = new double[draws.Count];
        foreach (var (place, row) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Linear.Predict(model.Matrix, row, predictor);
            for (int draw = 0; draw < predictor.Length; draw++)
            {
                simulated[draw][place] = model.Family.Simulate(predictor[draw], model.Observations[row].Size, draws.Own, draw, random);
            }
        }

        return new(Array.ConvertAll(rows, row => model.Observations[row]), simulated);
    }
}
