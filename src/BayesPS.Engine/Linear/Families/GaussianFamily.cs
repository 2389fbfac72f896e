using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>y ~ Normal(η, σ), or with known errors Normal(η, the row's size).</summary>
internal class GaussianFamily(bool knownErrors) : Family
{
    public override Link Link => Link.Identity;

    public override double InformationPower => knownErrors ? 0 : -2;

    public override IEnumerable<ParameterPrior> OwnPriors(double scale) =>
        knownErrors ? [] : [new("Sigma", ParameterRole.Scale, Prior.ExponentialWithMean(scale))];

    public override RowLikelihood Likelihood(ResponseRows rows) => new GaussianLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        for (int draw = 0; draw < values.Length; draw++)
        {
            double deviation = knownErrors ? observation.Size : own[0][draw];
            double z = (observation.Value - values[draw]) / deviation;
            values[draw] = observation.Censored
                ? TailProbabilities.LogNormal(z)
                : (-0.5 * z * z) - Math.Log(deviation) - TailProbabilities.LogRootTwoPi;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random) =>
        predictor + ((knownErrors ? size : own[0][draw]) * Ziggurat.Normal.NextSigned(random));

    private sealed class GaussianLikelihood(ResponseRows rows) : RowLikelihood(rows)
    {
        private readonly double[] precisions =
            [.. rows.Weights.Zip(rows.Sizes, (weight, size) => weight / (size * size))];

        // Without censoring this is exact, which lets a model integrate Gaussian effects out.
        public override double[] Information(double[] predictor, double[] own) => Rows.Censored.Length > 0
            ? base.Information(predictor, own)
            : Array.ConvertAll(precisions, precision => own.Length > 0 ? precision / (own[0] * own[0]) : precision);

        protected override double PredictorUnit(double[] own) => own.Length > 0 ? own[0] : Rows.Sizes[0];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            double sigma = own.Length > 0 ? own[0] : 1;
            double precision = 1 / (sigma * sigma);
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> y = Rows.Values.AsVectors(), weights = precisions.AsVectors();
            var sums = Vector<double>.Zero;
            for (int i = 0; i < eta.Length; i++)
            {
                var residual = y[i] - eta[i];
                scores[i] = precision * weights[i] * residual;
                sums += scores[i] * residual;
            }

            double squares = Vector.Sum(sums);
            if (own.Length > 0)
            {
                ownSlopes[0] = (squares - Rows.Observed) / sigma;
            }

            return (-0.5 * squares) - (Rows.Observed * Math.Log(sigma));
        }

        protected override LogSurvival Survival(double bound, double size, double predictor, ReadOnlySpan<double> own)
        {
            double deviation = own.Length > 0 ? own[0] : size;
            double z = (bound - predictor) / deviation;
            double logTail = TailProbabilities.LogNormal(z);
            double hazard = Math.Exp((-0.5 * z * z) - TailProbabilities.LogRootTwoPi - logTail) / deviation;
            return new(logTail, hazard, hazard * z);
        }
    }
}

/// <summary>log y ~ Normal(η, σ).</summary>
internal sealed class LogNormalFamily() : GaussianFamily(knownErrors: false)
{
    public override Link Link => Link.Log;

    public override double Working(double value) => Math.Log(value);

    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        double logarithm = Math.Log(observation.Value);
        base.ToLogDensity(observation with { Value = logarithm }, own, values);
        for (int draw = 0; !observation.Censored && draw < values.Length; draw++)
        {
            values[draw] -= logarithm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToMean(double[][] own, Span<double> values)
    {
        double[] sigma = own[0];
        for (int draw = 0; draw < values.Length; draw++)
        {
            values[draw] += 0.5 * sigma[draw] * sigma[draw];
        }

        SpanFunctions.Exp(values);
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random) =>
        Math.Exp(Math.Min(base.Simulate(predictor, size, own, draw, random), 700));
}
