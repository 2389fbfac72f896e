using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>log (top)ₖ − log (bottom)ₖ for rising factorials, either of which may be left out.</summary>
internal sealed class LogRisingRatio
{
    private readonly double? top, bottom;

    /// <summary>
    /// Tabulates k up to <paramref name="tabled"/>, by a compensated sum that needs no Gamma function.
    /// </summary>
    public LogRisingRatio(double? top, double? bottom, int tabled)
    {
        if (top != bottom)
        {
            this.top = top;
            this.bottom = bottom;
        }

        Table = new double[tabled + 1];
        double lost = 0;
        for (int k = 0; k < tabled; k++)
        {
            double term = Math.Log(((top + k) ?? 1) / ((bottom + k) ?? 1)) - lost;
            Table[k + 1] = Table[k] + term;
            lost = Table[k + 1] - Table[k] - term;
        }
    }

    public double[] Table { get; }

    public double this[int k] => k < Table.Length ? Table[k] : LogRising(top, k) - LogRising(bottom, k);

    private static double LogRising(double? start, int k) => start is { } x ? RisingFactorial.Log(x, k) : 0;
}
