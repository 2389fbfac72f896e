using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// y is a count with mean μ = e^η and variance μ + μ²/k. Its log probability is
/// yη − (y + k) log(1 + μ/k) + log(1 + 1/k)…(1 + (y − 1)/k) − log y!, which keeps its digits as k → ∞.
/// </summary>
internal sealed class NegativeBinomialFamily : PoissonFamily
{
    public override IEnumerable<ParameterPrior> OwnPriors(double scale) => [DefaultPriors.OfShape("Dispersion")];

    public override RowLikelihood Likelihood(ResponseRows rows) => new NegativeBinomialLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        double count = observation.Value;
        double constant = LogFactorial(count);
        for (int draw = 0; draw < values.Length; draw++)
        {
            double k = own[0][draw];
            double kernel = (count * values[draw]) - ((count + k) * NearZero.Log1p(Math.Exp(values[draw]) / k));
            values[draw] = kernel + RisingFactorial.LogProduct(1, 1 / k, count) - constant;
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random)
    {
        double k = own[0][draw];
        return base.Simulate(predictor + Math.Log(GammaVariate(k, random) / k), size, own, draw, random);
    }

    private sealed class NegativeBinomialLikelihood(ResponseRows rows) : RowLikelihood(rows)
    {
        // The gamma functions are needed once for each distinct count.
        private readonly (double Count, double Rows)[] tally = [.. rows.Values.Zip(rows.Weights)
            .GroupBy(row => row.First, (count, same) => (count, same.Sum(row => row.Second)))];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            double k = own[0];
            if (!(k is > 1e-100 and < 1e100))
            {
                return double.NaN;
            }

            Vector<double> size = new(k), logSize = new(Math.Log(k));
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> y = Rows.Values.AsVectors(), weights = Rows.Weights.AsVectors();
            Vector<double> sums = default, slopes = default;
            for (int i = 0; i < eta.Length; i++)
            {
                var logRatio = eta[i] - logSize;
                var small = SpanFunctions.ExpOfMinusAbs(logRatio);
                var logarithm = SpanFunctions.Softplus(logRatio, small);
                scores[i] = weights[i] * (y[i] - ((y[i] + size) * SpanFunctions.Logistic(logRatio, small)));
                sums += weights[i] * ((y[i] * eta[i]) - ((y[i] + size) * logarithm));
                slopes -= (weights[i] * size * logarithm) + scores[i];
            }

            double sum = Vector.Sum(sums);
            double slope = Vector.Sum(slopes) / k;
            foreach (var (count, repeats) in tally)
            {
                sum += repeats * RisingFactorial.LogProduct(1, 1 / k, count);
                slope += repeats * RisingFactorial.LogRatioPerShift(k, 0, count);
            }

            ownSlopes[0] = slope;
            return sum;
        }
    }
}
