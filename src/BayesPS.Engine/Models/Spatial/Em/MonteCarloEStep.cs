using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial.Em;

/// <summary>
/// MCEMG's E-step at one point: the score averaged over Metropolis–Hastings draws of the field, and its slope.
/// </summary>
internal sealed class MonteCarloEStep
{
    private const double DifferenceWidth = 2e-3;

    private readonly SpatialProblem problem;
    private readonly FieldPosterior posterior;
    private readonly List<(double[] Whitened, double[] LogRatio)> kept = [];

    /// <summary>
    /// Runs the chains on a posterior that is already at <paramref name="point"/>, and may leave it elsewhere. A slope
    /// that is given is kept.
    /// </summary>
    public MonteCarloEStep(
        SpatialProblem problem,
        FieldPosterior posterior,
        LangevinChains chains,
        double[] point,
        int steps,
        ScoreSlope? slope)
    {
        this.problem = problem;
        this.posterior = posterior;
        ChainScores = [.. Enumerable.Range(0, DrawBlock.Chains).Select(_ => new double[point.Length])];
        chains.WarmUp();

        // The slope needs only some of the draws; more where short moves show that the approximation is poor.
        int spacing = ((steps - 1) / (chains.MixesWell ? 16 : 64)) + 1;
        var keptScore = new double[point.Length];
        for (int step = 1; step <= steps; step++)
        {
            Acceptance += chains.Step() / steps;
            bool keep = slope is null && step % spacing == 0;
            double keptWeight = keep ? 1.0 / (steps / spacing * DrawBlock.Chains) : 0;
            foreach (var (chain, score) in posterior.Scores(chains.State).Index())
            {
                Vectors.AddScaled(1.0 / steps, score, ChainScores[chain]);
                Vectors.AddScaled(keptWeight, score, keptScore);
            }

            if (keep)
            {
                kept.Add(([.. chains.State.Whitened.Data], [.. chains.State.LogRatio]));
            }

            problem.Progress?.Report(new WorkProgress((double)step / steps));
        }

        Score = [.. Enumerable.Range(0, point.Length).Select(i => ChainScores.Average(score => score[i]))];
        Slope = slope ?? new ScoreSlope(problem.Layout, ReweightedScore, point, keptScore, DifferenceWidth);
    }

    public double[] Score { get; }

    /// <summary>
    /// Each chain's mean score. The chains are independent, so their spread measures the Monte Carlo error.
    /// </summary>
    public double[][] ChainScores { get; }

    /// <summary>The observed information, as Louis's formula would give it.</summary>
    public ScoreSlope Slope { get; }

    public double Acceptance { get; }

    // The score at a nearby point, from the same whitened draws weighted by the change in r. It is smooth in the point.
    private double[] ReweightedScore(double[] point)
    {
        if (!posterior.MoveTo(point))
        {
            return Array.ConvertAll(point, _ => double.NaN);
        }

        var block = new DrawBlock(posterior.Sites);
        List<(double LogWeight, double[] Score)> draws = [];
        foreach (var (whitened, logRatio) in kept)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            whitened.CopyTo(block.Whitened.Data, 0);
            posterior.Evaluate(block);
            foreach (var (chain, score) in posterior.Scores(block).Index())
            {
                draws.Add((block.LogRatio[chain] - logRatio[chain], score));
            }
        }

        double largest = draws.Max(draw => draw.LogWeight);
        double total = draws.Sum(draw => Math.Exp(draw.LogWeight - largest));
        var mean = new double[point.Length];
        draws.ForEach(draw => Vectors.AddScaled(Math.Exp(draw.LogWeight - largest) / total, draw.Score, mean));
        return mean;
    }
}
