namespace BayesPS.Engine.Spatial.Pairwise;

/// <summary>
/// Gauss–Hermite quadrature for a standard normal variable: exact for polynomials of degree below twice the order.
/// </summary>
internal sealed class HermiteRule
{
    public HermiteRule(int order)
    {
        Nodes = new double[order];
        LogFlatWeights = new double[order];
        for (int i = 0; i < order; i++)
        {
            // Newton's method converges monotonically to the largest remaining root, once those found are divided out.
            double node = i == 0 ? 2 * Math.Sqrt(order) : Nodes[i - 1] - 0.05;
            double step, lower;
            do
            {
                (double value, lower) = Polynomials(order, node);
                double deflation = Nodes.Take(i).Sum(root => 1 / (node - root));
                step = value / ((Math.Sqrt(order) * lower) - (value * deflation));
                node -= step;
            }
            while (Math.Abs(step) > 1e-14);

            Nodes[i] = node;
            LogFlatWeights[i] = (node * node / 2) - Math.Log(order * lower * lower);
        }
    }

    public int Order => Nodes.Length;

    public double[] Nodes { get; }

    /// <summary>
    /// log(weight) + ½x², for an integrand that brings its own density; the weights themselves sum to 1.
    /// </summary>
    public double[] LogFlatWeights { get; }

    // The orthonormal polynomials of this degree and the one below: √(k + 1)·pₖ₊₁ = x·pₖ − √k·pₖ₋₁.
    private static (double Value, double Lower) Polynomials(int degree, double x)
    {
        double value = 1;
        double lower = 0;
        for (int k = 0; k < degree; k++)
        {
            double next = ((x * value) - (Math.Sqrt(k) * lower)) / Math.Sqrt(k + 1);
            lower = value;
            value = next;
        }

        return (value, lower);
    }
}
