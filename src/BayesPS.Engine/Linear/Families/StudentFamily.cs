using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// (y − η)/σ has Student's t with ν degrees of freedom. With known errors the row's size stands for σ.
/// </summary>
internal sealed class StudentFamily(bool knownErrors) : Family
{
    private readonly GaussianFamily limit = new(knownErrors);

    public override Link Link => Link.Identity;

    public override double InformationPower => limit.InformationPower;

    public override IEnumerable<ParameterPrior> OwnPriors(double scale) =>
        [.. limit.OwnPriors(scale), new("Nu", ParameterRole.Freedom, new(PriorKind.Gamma, [2, 0.1]))];

    public override RowLikelihood Likelihood(ResponseRows rows) => new StudentLikelihood(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        for (int draw = 0; draw < values.Length; draw++)
        {
            double scale = knownErrors ? observation.Size : own[0][draw];
            double t = (observation.Value - values[draw]) / scale;
            values[draw] = observation.Censored
                ? TailProbabilities.LogStudent(t, own[^1][draw])
                : TailProbabilities.LogStudentDensity(t, own[^1][draw]) - Math.Log(scale);
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random)
    {
        double half = own[^1][draw] / 2;
        return predictor + (limit.Simulate(0, size, own, draw, random) * Math.Sqrt(half / GammaVariate(half, random)));
    }

    private sealed class StudentLikelihood(ResponseRows rows) : RowLikelihood(rows)
    {
        private readonly double[] inverseSizes = Array.ConvertAll(rows.Sizes, size => 1 / size);

        // Fisher's information, since an outlier's own curvature is negative.
        public override double[] Information(double[] predictor, double[] own)
        {
            double sigma = own.Length > 1 ? own[0] : 1;
            double unit = (own[^1] + 1) / ((own[^1] + 3) * sigma * sigma);
            return [.. Rows.Weights.Zip(inverseSizes, (weight, inverse) => unit * weight * inverse * inverse)];
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            double sigma = own.Length > 1 ? own[0] : 1;
            double nu = own[^1];
            double inverseSigma = 1 / sigma;
            double inverseNu = 1 / nu;
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors(), y = Rows.Values.AsVectors();
            Span<Vector<double>> weights = Rows.Weights.AsVectors(), inverses = inverseSizes.AsVectors();
            Vector<double> logSums = default, influenceSums = default;
            for (int i = 0; i < eta.Length; i++)
            {
                var inverse = inverses[i] * inverseSigma;
                var t = (y[i] - eta[i]) * inverse;
                var excess = t * t * inverseNu;
                var influence = weights[i] * (1 + inverseNu) * t / (Vector<double>.One + excess);
                scores[i] = influence * inverse;
                logSums += weights[i] * SpanFunctions.Log1p(excess);
                influenceSums += influence * t;
            }

            double logs = Vector.Sum(logSums);
            double influences = Vector.Sum(influenceSums);
            double count = Rows.Observed;
            double digammaRise = RisingFactorial.LogRatioPerShift(nu / 2, 0, 0.5);
            ownSlopes[0] = (influences - count) * inverseSigma;
            ownSlopes[^1] = 0.5 * ((count * (digammaRise - inverseNu)) - logs + (influences * inverseNu));
            return (count * (TailProbabilities.LogStudentConstant(nu) - Math.Log(sigma))) - (0.5 * (nu + 1) * logs);
        }

        // The slope in ν has no closed form. A difference serves: an error in a gradient slows NUTS, and biases
        // nothing.
        protected override LogSurvival Survival(double bound, double size, double predictor, ReadOnlySpan<double> own)
        {
            double scale = own.Length > 1 ? own[0] : size;
            double nu = own[^1];
            double t = (bound - predictor) / scale;
            double logTail = TailProbabilities.LogStudent(t, nu);
            double hazard = Math.Exp(TailProbabilities.LogStudentDensity(t, nu) - logTail) / scale;
            double step = 1e-6 * nu;
            double nuSlope = (TailProbabilities.LogStudent(t, nu + step) - logTail) / step;
            return own.Length > 1 ? new(logTail, hazard, hazard * t, nuSlope) : new(logTail, hazard, nuSlope);
        }
    }
}
