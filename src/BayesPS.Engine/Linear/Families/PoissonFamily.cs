using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>y is a Poisson count with mean e^η. An exposure enters η as an offset.</summary>
internal class PoissonFamily : Family
{
    // Past this mean a count's own variation is lost in rounding.
    private const double MaxExactMean = 1e15;

    public override Link Link => Link.Log;

    public override bool IsDiscrete => true;

    public override double Guess(Observation observation) => Math.Log(observation.Value + 0.5);

    public override RowLikelihood Likelihood(ResponseRows rows) => new PoissonLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        double constant = LogFactorial(observation.Value);
        foreach (ref double value in values)
        {
            value = (observation.Value * value) - Math.Exp(value) - constant;
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random)
    {
        double mean = Math.Exp(Math.Min(predictor, 600));
        return mean < MaxExactMean ? CountVariates.Poisson(random, mean) : mean;
    }

    private sealed class PoissonLikelihood(ResponseRows rows) : RowLikelihood(rows)
    {
        // Each row's log likelihood is measured from its own maximum, so that large counts lose no digits in the sum.
        private readonly double[] logCounts = Array.ConvertAll(rows.Values, count => count > 0 ? Math.Log(count) : 0);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors(), y = Rows.Values.AsVectors();
            Span<Vector<double>> weights = Rows.Weights.AsVectors(), logs = logCounts.AsVectors();
            var sums = Vector<double>.Zero;
            for (int i = 0; i < eta.Length; i++)
            {
                scores[i] = weights[i] * (y[i] - SpanFunctions.Exp(eta[i]));
                sums += scores[i] + (weights[i] * y[i] * (eta[i] - logs[i]));
            }

            return Vector.Sum(sums);
        }
    }
}
