using BayesPS.Engine.Linear;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Regression;

/// <summary>Evenly spaced draws of all the parameters, from among those at which the group effects were kept.</summary>
internal sealed class RegressionDraws : IResponseDraws
{
    private readonly RegressionModel model;
    private readonly string purpose;
    private readonly int seed;
    private readonly double[][] parameters;

    public RegressionDraws(RegressionResult result, int maxDraws = int.MaxValue)
    {
        model = result.Model;
        var options = result.Posterior.Options;
        seed = options.Seed;
        purpose = $"prediction:{options.Stream}";
        int perChain = ((options.Draws - 1) / result.EffectStride) + 1;
        int available = perChain * options.Chains;
        int count = Math.Min(available, maxDraws);
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * available / count))];
        parameters = [.. result.Posterior.Parameters.Select(parameter => Array.ConvertAll(
            chosen, place => parameter.Chains[place / perChain][place % perChain * result.EffectStride]))];
        double[][][] effects = count == available
            ? result.GroupEffects
            : [.. result.GroupEffects.Select(grouping =>
                Array.ConvertAll(grouping, draws => Array.ConvertAll(chosen, place => draws[place])))];
        double[][] coefficients = parameters[..model.CoefficientCount];
        Linear = new(count, model.IsOrdinal ? [new double[count], .. coefficients] : coefficients, effects);
        Own = parameters[model.CoefficientCount..(model.CoefficientCount + model.OwnCount)];
    }

    public LinearDraws Linear { get; }

    /// <summary>The draws of the family's own parameters.</summary>
    public double[][] Own { get; }

    public int Count => Linear.Count;

    /// <summary>
    /// A stream that depends on the fit and the label alone, so that no row's answer depends on another row.
    /// </summary>
    public RandomStream Random(string label) => new(seed, $"{purpose}:{label}");

    public void AddLatent(int row, Span<double> predictor)
    {
    }

    public void ToMean(Span<double> predictor) => model.Family.ToMean(Own, predictor);

    /// <summary>
    /// The row's predictor. A group that the fit has not seen gets new effects, the same wherever its label occurs.
    /// </summary>
    public void Predict(DesignMatrix rows, int row, Span<double> predictor)
    {
        Linear.Predict(rows, row, predictor);
        for (int index = 0; index < rows.Groups.Count; index++)
        {
            var grouping = model.Design.Groupings[index];
            int unseen = rows.Groups[index].Levels[row] - grouping.Levels.Length;
            if (unseen >= 0)
            {
                double[] values = Array.ConvertAll(rows.Groups[index].Columns, column => column[row]);
                var random = Random($"{grouping.Name}:{rows.Groups[index].NewLabels[unseen]}");
                AddNewGroup(index, values, random, predictor);
            }
        }
    }

    private void AddNewGroup(int index, double[] values, RandomStream random, Span<double> predictor)
    {
        var grouping = model.Design.Groupings[index];
        var factor = new CovarianceFactor(grouping);
        int first = model.FirstParameterOf(index);
        int order = values.Length;
        var covariance = new double[order + grouping.Pairs.Count()];
        for (int draw = 0; draw < predictor.Length; draw++)
        {
            for (int i = 0; i < covariance.Length; i++)
            {
                covariance[i] = parameters[first + i][draw];
            }

            factor.SetFromCorrelations(covariance);
            for (int j = 0; j < order; j++)
            {
                double normal = Ziggurat.Normal.NextSigned(random);
                for (int i = j; i < order; i++)
                {
                    predictor[draw] += values[i] * factor.Values[(i * order) + j] * normal;
                }
            }
        }
    }
}
