using System.Runtime.CompilerServices;
using BayesPS.Engine.Exact;

namespace BayesPS.Engine.Groups;

/// <summary>The probability that each of some independent quantities is the highest, or the lowest.</summary>
/// <remarks>
/// The maximum has the distribution function G = ∏ Fᵢ, and dG = G Σ d log Fᵢ. So the probability that it lies in a
/// short interval is shared out in proportion to the rise of each log Fᵢ. The cost is linear in the number of groups.
/// </remarks>
internal sealed class Ranking
{
    private const double Negligible = 1e-11;
    private const double Tolerance = 3e-8;
    private const double MaxCellMass = 0.05;

    private readonly Func<double, double>[] functions;
    private readonly double[] chances;
    private readonly CancellationToken cancellation;

    private Ranking(Func<double, double>[] functions, CancellationToken cancellation)
    {
        this.functions = functions;
        this.cancellation = cancellation;
        chances = new double[functions.Length];
    }

    public static double[] Highest(IReadOnlyList<Distribution> quantities, CancellationToken cancellation) =>
        Rank(quantities, 1, cancellation);

    public static double[] Lowest(IReadOnlyList<Distribution> quantities, CancellationToken cancellation) =>
        Rank(quantities, -1, cancellation);

    /// <summary>The probability that each is the highest once multiplied by the sign.</summary>
    private static double[] Rank(IReadOnlyList<Distribution> given, int sign, CancellationToken cancellation)
    {
        IReadOnlyList<IDistributionFunction> quantities =
            given[0] is DiscreteDistribution ? RankScale.Of(given) : given;
        double low = quantities.Max(quantity => sign * quantity.Quantile(sign > 0 ? Negligible : 1 - Negligible));
        double high = quantities.Max(quantity => sign * quantity.Quantile(sign > 0 ? 1 - Negligible : Negligible));
        var ranking = new Ranking([.. quantities.Select(Signed)], cancellation);
        ranking.Divide(ranking.At(low), ranking.At(high));
        double total = ranking.chances.Sum();
        return Array.ConvertAll(ranking.chances, chance => total > 0 ? chance / total : 1.0 / given.Count);

        Func<double, double> Signed(IDistributionFunction quantity) =>
            sign > 0 ? quantity.AtMost : value => quantity.Above(-value);
    }

    private static double Middle(double low, double high)
    {
        bool spansDecades = Math.Sign(low) == Math.Sign(high) && Math.Abs(Math.Log(high / low)) > 2;
        return spansDecades
            ? Math.Sign(low) * Math.Sqrt(Math.Abs(low)) * Math.Sqrt(Math.Abs(high))
            : (low / 2) + (high / 2);
    }

    private static double Share(Point low, Point high, int group)
    {
        double rise = high.LogProduct - low.LogProduct;
        return rise > 0 ? (high.Product - low.Product) * Math.Max(0, high.Logs[group] - low.Logs[group]) / rise : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point At(double value)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] logs = new double[functions.Length];
        double sum = 0;
        for (int group = 0; group < logs.Length; group++)
        {
            logs[group] = Math.Log(Math.Max(functions[group](value), Negligible * Negligible));
            sum += logs[group];
        }

        return new(value, logs, sum, Math.Exp(sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(Point low, Point high)
    {
        double mass = high.Product - low.Product;
        var middle = At(Middle(low.Value, high.Value));
        double error = 0;
        for (int group = 0; group < chances.Length; group++)
        {
            double byHalves = Share(low, middle, group) + Share(middle, high, group);
            error = Math.Max(error, Math.Abs(byHalves - Share(low, high, group)));
        }

        // Where one half holds nearly all the mass, agreement with the whole shows nothing.
        bool isEven = Math.Min(middle.Product - low.Product, high.Product - middle.Product) > mass / 10;
        bool isResolved = mass < Tolerance || (isEven && mass < MaxCellMass && error < Tolerance);
        if (!isResolved && middle.Value > low.Value && middle.Value < high.Value)
        {
            Divide(low, middle);
            Divide(middle, high);
            return;
        }

        for (int group = 0; group < chances.Length; group++)
        {
            chances[group] += Share(low, middle, group) + Share(middle, high, group);
        }
    }

    private sealed record Point(double Value, double[] Logs, double LogProduct, double Product);
}
