using System.Runtime.CompilerServices;
using BayesPS.Engine.Linear;

namespace BayesPS.Engine.Regression;

/// <summary>
/// Maps the real line to each parameter's range, and adds the priors with their Jacobians. A correlation is sampled as
/// a canonical partial correlation, for under LKJ those are independent betas.
/// </summary>
internal sealed class ParameterTransform
{
    private readonly Prior[] priors;
    private readonly Map[] maps;

    // For a partial correlation c: its density in atanh c is (1 − c²) to this power.
    private readonly double[] powers;

    public ParameterTransform(RegressionModel model)
    {
        priors = [.. model.Priors.Select(parameter => parameter.Prior)];
        maps = [.. model.Priors.Select((parameter, index) => parameter.Role switch
        {
            ParameterRole.Scale => Map.Exponential,
            ParameterRole.Freedom => Map.AboveOne,
            ParameterRole.Correlation => Map.Tanh,
            ParameterRole.Cut when index > model.CoefficientCount => Map.AbovePrevious,
            _ => parameter.Prior.IsPositive ? Map.Exponential : Map.Identity,
        })];
        powers = new double[priors.Length];
        foreach (var (index, grouping) in model.Design.Groupings.Index())
        {
            int next = model.FirstParameterOf(index) + grouping.Columns.Count;
            foreach (var (first, second) in grouping.Pairs)
            {
                int start = grouping.BlockStarts[second];
                int size = grouping.BlockStarts.Count(other => other == start);
                powers[next] = priors[next].Arguments[0] + ((size - 2 - (first - start)) / 2.0);
                next++;
            }
        }
    }

    private enum Map
    {
        Identity,
        Exponential,
        AboveOne,
        AbovePrevious,
        Tanh,
    }

    public int Count => maps.Length;

    public bool IsIdentity(int parameter) => maps[parameter] == Map.Identity;

    public double[] Unconstrain(double[] values) => [.. values.Select((value, i) => maps[i] switch
    {
        Map.Identity => value,
        Map.Exponential => Math.Log(value),
        Map.AboveOne => Math.Log(value - 1),
        Map.AbovePrevious => Math.Log(value - values[i - 1]),
        _ => Math.Atanh(value),
    })];

    /// <summary>Sets the values, and each one's derivative in its own coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Constrain(ReadOnlySpan<double> position, double[] values, double[] derivatives)
    {
        for (int i = 0; i < maps.Length; i++)
        {
            double x = position[i];
            if (maps[i] == Map.Identity)
            {
                values[i] = x;
                derivatives[i] = 1;
            }
            else if (maps[i] == Map.Tanh)
            {
                double small = Math.Exp(-2 * Math.Abs(x));
                values[i] = Math.CopySign((1 - small) / (1 + small), x);
                derivatives[i] = 4 * small / ((1 + small) * (1 + small));
            }
            else
            {
                derivatives[i] = Math.Exp(x);
                double floor = maps[i] == Map.AboveOne ? 1 : 0;
                values[i] = derivatives[i] + (maps[i] == Map.AbovePrevious ? values[i - 1] : floor);
            }
        }
    }

    /// <summary>
    /// Gives the log prior, and turns the likelihood's slopes in the values into the posterior's gradient.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddPriors(ReadOnlySpan<double> position, double[] values, double[] derivatives, Span<double> gradient)
    {
        double sum = 0;
        for (int i = maps.Length - 1; i >= 0; i--)
        {
            if (maps[i] == Map.Tanh)
            {
                sum += powers[i] * Math.Log(derivatives[i]);
                gradient[i] = (gradient[i] * derivatives[i]) - (2 * powers[i] * values[i]);
                continue;
            }

            sum += priors[i].LogDensity(values[i], out double slope);
            gradient[i] += slope;
            if (maps[i] == Map.AbovePrevious)
            {
                gradient[i - 1] += gradient[i];
            }

            if (maps[i] != Map.Identity)
            {
                sum += position[i];
                gradient[i] = (gradient[i] * derivatives[i]) + 1;
            }
        }

        return sum;
    }
}
