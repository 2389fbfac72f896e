using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The surface averaged over a posterior's draws of the parameters and of the field at the sites.</summary>
internal sealed class SampledSurface : ISurface
{
    private const int BlockSize = 256;

    private readonly SglmmResult fit;
    private readonly SpatialData data;
    private readonly ResponseFamily family;
    private readonly ParallelContext parallelism;
    private readonly DrawStratum[] strata;
    private readonly KeptDraw[] draws;

    // Given a draw, a point is normal, and stands in the summaries as its mean ± this many standard deviations. All
    // points share these, so that a map is smooth.
    private readonly double[] normalScores;

    public SampledSurface(SglmmResult fit, SpatialData data, ParallelContext parallelism)
    {
        this.fit = fit;
        this.data = data;
        this.parallelism = parallelism;
        family = new ResponseFamily(data.Family);
        strata = DrawStratum.Divide(ReadDraws(fit, data), data, parallelism);
        draws = [.. strata.SelectMany(stratum => stratum.Draws)];
        normalScores =
            [.. Enumerable.Range(0, draws.Length).Select(rank => CriticalValue.OfNormal((rank + 0.5) / draws.Length))];
        new RandomStream(0, nameof(SampledSurface)).Shuffle(normalScores);
    }

    public IEnumerable<string> Warnings => [];

    /// <summary>The kept draws, chain after chain.</summary>
    public static KeptDraw[] ReadDraws(SglmmResult fit, SpatialData data)
    {
        var layout = new ParameterLayout(data, fit.Options);
        var parameters = fit.Draws!.Parameters;
        int perChain = fit.Field!.PerChain(parameters[0].Chains[0].Length);
        return [.. Enumerable.Range(0, perChain * parameters[0].Chains.Length).Select(Read)];

        KeptDraw Read(int index)
        {
            var (chain, kept) = Math.DivRem(index, perChain);
            SpatialParameters drawn = PosteriorPoints.At(fit.Draws, data, layout, chain, kept * fit.Field.Stride);
            return new(drawn, fit.Field.Read(index, data.SiteCount));
        }
    }

    public SglmmPrediction[] Predict(SglmmPoints points, SglmmPredictionOptions options)
    {
        var predictions = new SglmmPrediction[points.Count];
        Locations places = data.Place(points);
        double[][]? columns = data.Columns(points);
        Workers.For(
            (points.Count + BlockSize - 1) / BlockSize, parallelism.Threads, PredictBlock, parallelism.Cancellation);
        return predictions;

        void PredictBlock(int block)
        {
            int[] rows =
                [.. Enumerable.Range(block * BlockSize, Math.Min(BlockSize, points.Count - (block * BlockSize)))];
            var (means, variances) =
                Condition(places.Take(rows), columns?.Select(column => SglmmPoints.Pick(column, rows)).ToArray());
            var values = new double[2 * draws.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                predictions[rows[i]] = Summarise(means, variances, i, values, options);
            }
        }
    }

    /// <remarks>The draws come stratum by stratum, spread evenly over the kept ones.</remarks>
    public IEnumerable<SurfaceDraw> Draw(SglmmPoints points, bool withNugget, int count, int seed)
    {
        Locations places = data.Place(points).Distinct(out int[] placeOf);
        double[][]? columns = data.Columns(points);
        double start = new RandomStream(seed, $"draws:{fit.Options.Stream}").NextDouble();
        var taken = Enumerable.Range(0, count).ToLookup(draw => (int)((draw + start) * draws.Length / count));
        int first = 0;
        foreach (DrawStratum stratum in strata)
        {
            (int Kept, int Number)[] own =
            [
                .. Enumerable.Range(0, stratum.Draws.Length)
                    .SelectMany(kept => taken[first + kept].Select(number => (kept, number))),
            ];
            first += stratum.Draws.Length;
            foreach (var (index, surface) in Krige(stratum, own).Index())
            {
                var (kept, number) = own[index];
                SpatialParameters parameters = stratum.Draws[kept].Parameters;
                double[] latent = data.Basis.Trend(points.Count, columns, parameters.Coefficients);
                Vectors.AddScaled(Math.Sqrt(stratum.VarianceScale(kept)), SglmmPoints.Pick(surface, placeOf), latent);
                RandomStream random = Stream("nugget", number);
                for (int i = 0; withNugget && parameters.Nugget > 0 && i < latent.Length; i++)
                {
                    latent[i] += Math.Sqrt(parameters.Nugget) * random.NextNormal();
                }

                yield return new(parameters.Coefficients, latent);
            }
        }

        RandomStream Stream(string purpose, int draw) => new(seed, $"{purpose}:{fit.Options.Stream}", draw);

        // Each draw is made at the stratum's variance, about its own field scaled down to match.
        IEnumerable<double[]> Krige(DrawStratum stratum, (int Kept, int Number)[] own)
        {
            return own.Length == 0
                ? []
                : stratum.Kriging.Draw(
                    places, stratum.Fields, Mix, own.Length, draw => Stream("field", own[draw].Number), parallelism);

            double[] Mix(int draw)
            {
                var weights = new double[stratum.Draws.Length];
                weights[own[draw].Kept] = 1 / Math.Sqrt(stratum.VarianceScale(own[draw].Kept));
                return weights;
            }
        }
    }

    public double[] Whiten() => new EpSurface(fit, data, parallelism).Whiten();

    // Each point's mean and variance given each draw, as [draw][point].
    private (double[][] Means, double[][] Variances) Condition(Locations places, double[][]? columns)
    {
        List<double[]> allMeans = [], allVariances = [];
        foreach (DrawStratum stratum in strata)
        {
            double[][] means = Array.ConvertAll(stratum.Fields, _ => new double[places.Count]);
            var variances = new double[places.Count];
            stratum.Kriging.Predict(places, stratum.Fields, means, variances, parallelism.Serial);
            for (int draw = 0; draw < means.Length; draw++)
            {
                Vectors.AddScaled(
                    1,
                    data.Basis.Trend(places.Count, columns, stratum.Draws[draw].Parameters.Coefficients),
                    means[draw]);
                double[] scaled = [.. variances];
                DenseVector.Scale(stratum.VarianceScale(draw), scaled);
                allMeans.Add(means[draw]);
                allVariances.Add(scaled);
            }
        }

        return ([.. allMeans], [.. allVariances]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SglmmPrediction Summarise(
        double[][] means, double[][] variances, int point, double[] values, SglmmPredictionOptions options)
    {
        double origin = means[0][point];
        double sum = 0, square = 0;
        for (int draw = 0; draw < draws.Length; draw++)
        {
            double mean = means[draw][point];
            double variance = variances[draw][point] + (options.IncludeNugget ? draws[draw].Parameters.Nugget : 0);
            double reach = normalScores[draw] * Math.Sqrt(variance);
            values[2 * draw] = data.LatentToUser(mean - reach);
            values[(2 * draw) + 1] = data.LatentToUser(mean + reach);
            sum += mean - origin;
            square += ((mean - origin) * (mean - origin)) + variance;
        }

        double shift = sum / draws.Length;
        double deviation = Math.Sqrt(Math.Max(0, (square / draws.Length) - (shift * shift)));
        family.ToMeans(values);
        double? exceedance = options.Threshold is { } threshold ? DrawInterval.ShareAbove(values, threshold) : null;
        var interval = DrawInterval.Of(values, options.Level);
        return new(
            data.LatentToUser(origin + shift),
            data.ResponseScale * deviation,
            interval.Mean,
            interval.Lower,
            interval.Upper,
            exceedance);
    }
}
