using System.Numerics;
using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>
/// y is the index, from 0, of an ordered level, with logit P(y ≤ k) = cut(k) − η. With a and b the cuts above and below
/// a level, its probability is logistic(a − η) · logistic(η − b) · (1 − e^(b − a)), which cancels nowhere.
/// </summary>
internal sealed class OrdinalFamily(int levels) : Family
{
    // Stands for the infinite cuts beyond the first and last levels.
    private const double FarCut = 1e6;

    public override Link Link => Link.Logit;

    public override bool IsDiscrete => true;

    public override IEnumerable<ParameterPrior> OwnPriors(double scale) => Enumerable.Range(1, levels - 1).Select(k =>
        new ParameterPrior($"Cut[{k}]", ParameterRole.Cut, Prior.Normal(0, DefaultPriors.Width)) { Set = "Cut" });

    public override double Guess(Observation observation) => 0;

    public override RowLikelihood Likelihood(ResponseRows rows) => new OrdinalLikelihood(rows, levels);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToLogDensity(Observation observation, double[][] own, Span<double> values)
    {
        int level = (int)observation.Value;
        for (int draw = 0; draw < values.Length; draw++)
        {
            double above = level < levels - 1 ? own[level][draw] : FarCut;
            double below = level > 0 ? own[level - 1][draw] : -FarCut;
            values[draw] = LogGap(above - below) - Softplus(values[draw] - above) - Softplus(below - values[draw]);
        }
    }

    /// <summary>The expected number of the level, counted from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ToMean(double[][] own, Span<double> values)
    {
        const int Block = 256;
        Span<double> predictors = stackalloc double[Block];
        Span<double> buffer = stackalloc double[Block];
        for (int start = 0; start < values.Length; start += Block)
        {
            var means = values[start..Math.Min(values.Length, start + Block)];
            var higher = buffer[..means.Length];
            means.CopyTo(predictors);
            means.Fill(1);
            foreach (double[] cut in own)
            {
                predictors.CopyTo(buffer);
                Vectors.AddScaled(-1, cut.AsSpan(start, means.Length), higher);
                SpanFunctions.Logistic(higher);
                Vectors.AddScaled(1, higher, means);
            }
        }
    }

    public override double Simulate(double predictor, double size, double[][] own, int draw, RandomStream random)
    {
        double uniform = random.NextDouble();
        double latent = predictor + Math.Log(uniform / (1 - uniform));
        int level = 0;
        while (level < levels - 1 && latent > own[level][draw])
        {
            level++;
        }

        return level;
    }

    private static double LogGap(double gap) => gap > 40 ? 0 : Math.Log(-NearZero.Expm1(-gap));

    private static double Softplus(double x) => x < -40 ? 0 : Math.Max(x, 0) + NearZero.Log1p(Math.Exp(-Math.Abs(x)));

    private sealed class OrdinalLikelihood : RowLikelihood
    {
        private readonly int[] levelOfRow;
        private readonly double[] counts;

        // The cuts with the two far ones, and their slopes.
        private readonly double[] bounds;
        private readonly double[] boundSlopes;

        // Each row's two cuts on the way in, and the slopes in them on the way out.
        private readonly double[] above;
        private readonly double[] below;

        public OrdinalLikelihood(ResponseRows rows, int levels)
            : base(rows)
        {
            levelOfRow = Array.ConvertAll(rows.Values, value => (int)value);
            counts = new double[levels];
            for (int row = 0; row < rows.Count; row++)
            {
                counts[levelOfRow[row]] += rows.Weights[row];
            }

            bounds = [-FarCut, .. new double[levels - 1], FarCut];
            boundSlopes = new double[levels + 1];
            above = Padded.Zeros(rows.Count);
            below = Padded.Zeros(rows.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override double EvaluateObserved(
            double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
        {
            own.CopyTo(bounds.AsSpan(1));
            for (int row = 0; row < levelOfRow.Length; row++)
            {
                below[row] = bounds[levelOfRow[row]];
                above[row] = bounds[levelOfRow[row] + 1];
            }

            double sum = EvaluateLogistics(predictor, score);
            Array.Clear(boundSlopes);
            for (int row = 0; row < levelOfRow.Length; row++)
            {
                boundSlopes[levelOfRow[row]] += below[row];
                boundSlopes[levelOfRow[row] + 1] += above[row];
            }

            for (int level = 1; level < counts.Length - 1; level++)
            {
                if (counts[level] > 0)
                {
                    double gap = bounds[level + 1] - bounds[level];
                    double slope = counts[level] / NearZero.Expm1(gap);
                    sum += counts[level] * LogGap(gap);
                    boundSlopes[level + 1] += slope;
                    boundSlopes[level] -= slope;
                }
            }

            boundSlopes.AsSpan(1, own.Length).CopyTo(ownSlopes);
            return sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double EvaluateLogistics(double[] predictor, double[] score)
        {
            Span<Vector<double>> eta = predictor.AsVectors(), scores = score.AsVectors();
            Span<Vector<double>> upper = above.AsVectors(), lower = below.AsVectors();
            var weights = Rows.Weights.AsVectors();
            var sums = Vector<double>.Zero;
            for (int i = 0; i < eta.Length; i++)
            {
                var over = eta[i] - upper[i];
                var under = lower[i] - eta[i];
                var smallOver = SpanFunctions.ExpOfMinusAbs(over);
                var smallUnder = SpanFunctions.ExpOfMinusAbs(under);
                var linear = Vector.MaxNative(over, Vector<double>.Zero) + Vector.MaxNative(under, Vector<double>.Zero);
                var product = (Vector<double>.One + smallOver) * (Vector<double>.One + smallUnder);
                sums -= weights[i] * (linear + VectorFunctions.Log(product));
                upper[i] = weights[i] * SpanFunctions.Logistic(over, smallOver);
                lower[i] = -weights[i] * SpanFunctions.Logistic(under, smallUnder);
                scores[i] = -(upper[i] + lower[i]);
            }

            return Vector.Sum(sums);
        }
    }
}
