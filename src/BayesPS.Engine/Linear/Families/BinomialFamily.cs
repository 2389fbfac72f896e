using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>y successes in the row's size of trials, with log odds η.</summary>
internal sealed class BinomialFamily : Family
{
    public override Link Link => Link.Logit;

    public override bool IsDiscrete => true;

    public override double Guess(Observation observation) =>
        Math.Log((observation.Value + 0.5) / (observation.Size - observation.Value + 0.5));

    public override RowLikelihood Likelihood(ResponseRows rows) => new BinomialLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        const int Block = 512;
        var (successes, trials, _) = observation;
        double constant = RisingFactorial.Log(trials - successes + 1, successes) - LogFactorial(successes);
        Span<double> buffer = stackalloc double[Block];
        for (int start = 0; start < values.Length; start += Block)
        {
            var part = values[start..Math.Min(values.Length, start + Block)];
            part.CopyTo(buffer);
            SpanFunctions.Softplus(buffer[..part.Length]);
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = constant + (successes * part[i]) - (trials * buffer[i]);
            }
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random)
    {
        double probability = 1 / (1 + Math.Exp(-predictor));
        if (size == 1)
        {
            return random.NextDouble() < probability ? 1 : 0;
        }

        return CountVariates.Binomial(random, (long)size, probability);
    }

    private sealed class BinomialLikelihood : RowLikelihood
    {
        // A product of this many factors between 1 and 2 cannot overflow.
        private const int FactorsPerLogarithm = 512;

        private readonly double[] successes;
        private readonly double[] trials;
        private readonly bool singleTrials;

        public BinomialLikelihood(ResponseRows rows)
            : base(rows)
        {
            successes = [.. rows.Values.Zip(rows.Weights, (value, weight) => value * weight)];
            trials = [.. rows.Sizes.Zip(rows.Weights, (size, weight) => size * weight)];
            singleTrials = Array.TrueForAll(trials, count => count is 0 or 1);
        }

        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes) =>
            singleTrials ? EvaluateSingleTrials(predictor, score) : EvaluateCounts(predictor, score);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double EvaluateCounts(double[] predictor, double[] score)
        {
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> y = successes.AsVectors(), n = trials.AsVectors();
            var sums = Vector<double>.Zero;
            for (int i = 0; i < eta.Length; i++)
            {
                var small = SpanFunctions.ExpOfMinusAbs(eta[i]);
                scores[i] = y[i] - (n[i] * SpanFunctions.Logistic(eta[i], small));
                sums += (y[i] * eta[i]) - (n[i] * SpanFunctions.Softplus(eta[i], small));
            }

            return Vector.Sum(sums);
        }

        // Σ log(1 + e^−|η|) is taken as the logarithm of a product, which halves the cost of a row.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double EvaluateSingleTrials(double[] predictor, double[] score)
        {
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> y = successes.AsVectors(), n = trials.AsVectors();
            var sums = Vector<double>.Zero;
            for (int start = 0; start < eta.Length; start += FactorsPerLogarithm)
            {
                int end = Math.Min(eta.Length, start + FactorsPerLogarithm);
                for (int i = start; i < end; i++)
                {
                    scores[i] = SpanFunctions.ExpOfMinusAbs(eta[i]);
                }

                var product = Vector<double>.One;
                for (int i = start; i < end; i++)
                {
                    var small = scores[i];
                    product *= Vector<double>.One + (n[i] * small);
                    scores[i] = y[i] - (n[i] * SpanFunctions.Logistic(eta[i], small));
                    sums += (y[i] * eta[i]) - (n[i] * Vector.MaxNative(eta[i], Vector<double>.Zero));
                }

                sums -= VectorFunctions.Log(product);
            }

            return Vector.Sum(sums);
        }
    }
}
