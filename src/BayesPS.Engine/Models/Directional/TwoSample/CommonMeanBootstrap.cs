using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Directional;

/// <summary>The bootstrap test of a common mean direction (Heslop et al. 2023). It assumes no distribution.</summary>
/// <remarks>
/// Each sample gives a quadratic form in a direction m: the squared distance of m from its mean, in units of its own
/// scatter across that mean. The statistic is the least value of their sum, an eigenvalue. Its null distribution comes
/// from resampling the two after each is turned onto the direction that gives that least value.
/// </remarks>
internal static class CommonMeanBootstrap
{
    /// <summary>In a smaller sample, most resamples have too few distinct directions to show a scatter.</summary>
    private const int MinDirections = 5;

    /// <summary>From this size a resample's mean is drawn from its normal limit, and its scatter is held.</summary>
    private const int LargeSample = 1000;

    /// <summary>The share of a sample's scatter that is added to each resample's, so that it has an inverse.</summary>
    private const double Ridge = 1e-4;

    /// <summary>The resamples that share a random stream, so that threads cannot change the result.</summary>
    private const int Block = 500;

    /// <summary>The p-value; null if a sample is too small, has no mean, or lies on one great circle.</summary>
    public static double? PValue(
        FisherSummary one, FisherSummary other, MeanDirectionOptions options, CancellationToken cancellation)
    {
        if (!IsTestable(one) || !IsTestable(other))
        {
            return null;
        }

        // A fixed order, so that swapping the samples changes nothing.
        FisherSummary[] summaries = [one, other];
        Sample[] samples = [.. summaries.OrderBy(each => (each.Observations, each.Mean!.Value.X)).Select(Sample.Of)];
        samples[1] = WithinRightAngle(samples[1], samples[0].Mean);
        var (observed, common) = (samples[0].Form + samples[1].Form).Decompose()[2];
        var centre = common.Dot(samples[0].Mean) < 0 ? -1 * common : common;
        var first = samples[0].TurnedTo(centre);
        var second = samples[1].TurnedTo(centre);

        int[] exceeding = new int[(options.Simulations + Block - 1) / Block];
        Workers.For(exceeding.Length, options.Sampler.Threads, ResampleBlock, cancellation);
        return (1.0 + exceeding.Sum()) / (1 + options.Simulations);

        void ResampleBlock(int block)
        {
            var random = new RandomStream(options.Sampler.Seed, $"bootstrap:{options.Sampler.Stream}", block);
            int count = Math.Min(Block, options.Simulations - (block * Block));
            for (int i = 0; i < count; i++)
            {
                double statistic = (first.ResampledForm(random) + second.ResampledForm(random)).SmallestEigenvalue();
                exceeding[block] += statistic < observed ? 0 : 1;
            }
        }
    }

    private static bool IsTestable(FisherSummary sample)
    {
        if (sample is not { Observations: >= MinDirections, Mean: { } mean, Precision: not null })
        {
            return false;
        }

        var scatter = TangentScatter.Of(sample.Directions.Select(direction => (Vector3D)direction), mean);
        return scatter.Minor > 1e-8 * scatter.Major;
    }

    /// <summary>The forms cannot tell m from −m, so means farther apart than 90° are tested as if at 90°.</summary>
    private static Sample WithinRightAngle(Sample sample, Direction target)
    {
        Vector3D mean = sample.Mean;
        double cosine = mean.Dot(target);
        if (cosine >= 0)
        {
            return sample;
        }

        var across = (mean - (cosine * (Vector3D)target)).ToDirection(1e-9);
        return sample.TurnedTo(across ?? target.TangentFrame().First);
    }

    /// <summary>Unit vectors, with their mean direction and their quadratic form.</summary>
    private sealed class Sample
    {
        private readonly Vector3D[] points;
        private readonly Vector3D sum;
        private readonly TangentScatter scatter;

        private Sample(Vector3D[] points)
        {
            this.points = points;
            sum = Vector3D.Sum(points);
            Mean = sum.ToDirection()!.Value;
            scatter = TangentScatter.Of(points, Mean);
            Form = FormOf(sum, points.Aggregate(default(OrientationTensor), Add), ridge: 0);
        }

        public Direction Mean { get; }

        public OrientationTensor Form { get; }

        public static Sample Of(FisherSummary summary) => new([.. summary.Directions.Select(each => (Vector3D)each)]);

        /// <summary>The sample after the least rotation that takes its mean to a unit vector.</summary>
        public Sample TurnedTo(Vector3D target)
        {
            // A reflection through the plane normal to the mean, and then through that normal to the bisector.
            Vector3D mean = Mean;
            Vector3D bisector = (mean + target).ToDirection(1e-9) ?? Mean.TangentFrame().First;
            return new([.. points.Select(point => Reflect(Reflect(point, mean), bisector))]);

            static Vector3D Reflect(Vector3D point, Vector3D normal) => point - (2 * point.Dot(normal) * normal);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public OrientationTensor ResampledForm(RandomStream random)
        {
            if (points.Length >= LargeSample)
            {
                return NormalLimitForm(random);
            }

            Vector3D resampledSum = default;
            OrientationTensor squares = default;
            for (int i = 0; i < points.Length; i++)
            {
                var point = points[random.Next(points.Length)];
                resampledSum += point;
                squares += OrientationTensor.Of(point);
            }

            return FormOf(resampledSum, squares, Ridge * scatter.Minor);
        }

        private static OrientationTensor Add(OrientationTensor sum, Vector3D point) =>
            sum + OrientationTensor.Of(point);

        /// <summary>Mᵀ G⁻¹ M, where M's rows span the plane across the mean, and G = n M (Σ y yᵀ) Mᵀ / R².</summary>
        private OrientationTensor FormOf(Vector3D resultant, OrientationTensor squares, double ridge)
        {
            var (u, v) = (resultant.ToDirection() ?? Mean).TangentFrame();
            double uu = squares.Between(u, u) + ridge;
            double vv = squares.Between(v, v) + ridge;
            double uv = squares.Between(u, v);

            // The inverse of a 2 × 2 matrix, as the sum of two squares.
            var residual = v - (uv / uu * u);
            double residualScatter = vv - (uv * uv / uu);
            var inverse = (1 / uu * OrientationTensor.Of(u)) + (1 / residualScatter * OrientationTensor.Of(residual));
            return resultant.SquaredLength / points.Length * inverse;
        }

        private OrientationTensor NormalLimitForm(RandomStream random)
        {
            var majorAxis = scatter.MajorAxis;
            var minorAxis = majorAxis.Cross(Mean);
            double majorShift = Math.Sqrt(scatter.Major) * random.NextNormal();
            double minorShift = Math.Sqrt(scatter.Minor) * random.NextNormal();
            var squares = (scatter.Major * OrientationTensor.Of(majorAxis))
                + (scatter.Minor * OrientationTensor.Of(minorAxis));
            return FormOf(sum + (majorShift * majorAxis) + (minorShift * minorAxis), squares, ridge: 0);
        }
    }
}
