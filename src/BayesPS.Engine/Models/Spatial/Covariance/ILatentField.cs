using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Spatial;

/// <summary>The zero-mean spatial field given the data, under the Gaussian approximation, in scaled units. It leaves out the trend and the nugget.</summary>
internal interface ILatentField
{
    /// <summary>The mean and variance at each point; there are a few thousand at most, and they may repeat or be sites of the data.</summary>
    void Predict(Locations points, double[] means, double[] variances, ParallelContext parallelism);

    /// <summary>Joint draws at distinct points, made as they are asked for. Draw d takes its random numbers from streams(d).</summary>
    IEnumerable<double[]> Draw(Locations points, int count, Func<int, RandomStream> streams, ParallelContext parallelism);

    /// <summary>One value a site, standard normal when the model holds.</summary>
    double[] Whiten(ParallelContext parallelism);
}
