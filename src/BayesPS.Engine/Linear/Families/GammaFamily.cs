using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;
using MathNet.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// y is gamma with shape a and mean e^η. With d = log y − η, its log density is c(a) + a(d − eᵈ + 1) − log y.
/// </summary>
internal sealed class GammaFamily : Family
{
    // From here on a log a and log Γ(a) cancel, and Stirling's series is exact to rounding.
    private const double StirlingFrom = 1000;

    public override Link Link => Link.Log;

    public override double InformationPower => 1;

    public override IEnumerable<ParameterPrior> OwnPriors(double scale) => [DefaultPriors.OfShape("Shape")];

    public override double Working(double value) => Math.Log(value);

    public override RowLikelihood Likelihood(ResponseRows rows) => new GammaLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        double logarithm = Math.Log(observation.Value);
        for (int draw = 0; draw < values.Length; draw++)
        {
            double shape = own[0][draw];
            double d = logarithm - values[draw];
            values[draw] = observation.Censored
                ? TailProbabilities.LogGamma(shape * Math.Exp(d), shape)
                : Constant(shape) + (shape * (d - Math.Exp(d) + 1)) - logarithm;
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random) =>
        Math.Exp(Math.Min(predictor, 600)) * GammaVariate(own[0][draw], random) / own[0][draw];

    // c(a) = a log a − a − log Γ(a).
    private static double Constant(double shape) => shape < StirlingFrom
        ? (shape * (Math.Log(shape) - 1)) - SpecialFunctions.GammaLn(shape)
        : (0.5 * Math.Log(shape)) - TailProbabilities.LogRootTwoPi - (1 / (12 * shape));

    private static double ConstantSlope(double shape) => shape < StirlingFrom
        ? Math.Log(shape) - SpecialFunctions.DiGamma(shape)
        : (0.5 + (1 / (12 * shape))) / shape;

    private sealed class GammaLikelihood(ResponseRows rows) : RowLikelihood(rows)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            double shape = own[0];
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> logs = Rows.Values.AsVectors(), weights = Rows.Weights.AsVectors();
            var sums = Vector<double>.Zero;
            for (int i = 0; i < eta.Length; i++)
            {
                var d = logs[i] - eta[i];
                var excess = SpanFunctions.Exp(d) - Vector<double>.One;
                scores[i] = weights[i] * shape * excess;
                sums += weights[i] * (d - excess);
            }

            double sum = Vector.Sum(sums);
            ownSlopes[0] = (Rows.Observed * ConstantSlope(shape)) + sum;
            return (Rows.Observed * Constant(shape)) + (shape * sum);
        }

        // The slope in the shape has no closed form, and is taken by a difference.
        protected override LogSurvival Survival(double bound, double size, double predictor, ReadOnlySpan<double> own)
        {
            double shape = own[0];
            double d = bound - predictor;
            double ratio = Math.Exp(d);
            double logTail = TailProbabilities.LogGamma(shape * ratio, shape);
            double further = shape * (1 + 1e-6);
            double shapeSlope = (TailProbabilities.LogGamma(further * ratio, further) - logTail) / (further - shape);
            return new(logTail, Math.Exp(Constant(shape) + (shape * (d - ratio + 1)) - logTail), shapeSlope);
        }
    }
}
