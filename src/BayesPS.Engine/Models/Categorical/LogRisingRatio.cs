using MathNet.Numerics;

namespace BayesPS.Engine.Categorical;

/// <summary>log (top)ₖ − log (bottom)ₖ for rising factorials, either of which may be left out.</summary>
internal sealed class LogRisingRatio
{
    private readonly double? top, bottom;
    private readonly double atZero;

    /// <summary>Tabulates k up to <paramref name="tabled"/>, by a compensated sum that needs no Gamma function.</summary>
    public LogRisingRatio(double? top, double? bottom, int tabled)
    {
        (this.top, this.bottom) = top == bottom ? (null, null) : (top, bottom);
        atZero = LogGammas(0);
        Table = new double[tabled + 1];
        double lost = 0;
        for (int k = 0; k < tabled; k++)
        {
            double term = Math.Log((top + k ?? 1) / (bottom + k ?? 1)) - lost;
            Table[k + 1] = Table[k] + term;
            lost = Table[k + 1] - Table[k] - term;
        }
    }

    public double[] Table { get; }

    public double this[int k] => k < Table.Length ? Table[k] : LogGammas(k) - atZero;

    private double LogGammas(int k) => (top is { } x ? SpecialFunctions.GammaLn(x + k) : 0) - (bottom is { } y ? SpecialFunctions.GammaLn(y + k) : 0);
}
