using System.Runtime.CompilerServices;

namespace BayesPS.Engine.Changes;

/// <summary>Residuals as an autoregression, averaged over low orders by their evidence.</summary>
/// <param name="Correlation">That of successive residuals.</param>
/// <param name="LogFactor">The log of the long-run variance over the plain one; never negative.</param>
/// <param name="LogGain">The log of the evidence over that of independent residuals.</param>
internal readonly record struct Autoregression(double Correlation, double LogFactor, double LogGain)
{
    private const int MaxOrder = 4;

    /// <param name="residuals">The residuals, which are overwritten.</param>
    /// <param name="parameters">The number of parameters that were fitted to get them.</param>
    /// <param name="negligible">A sum of squares that is all but zero.</param>
    public static Autoregression Fit(double[] residuals, int parameters, double negligible)
    {
        int count = residuals.Length;
        double[] partials = PartialCorrelations(residuals, Math.Min(MaxOrder, count / 8), negligible);
        double[] gains = new double[partials.Length + 1];
        double[] logFactors = new double[gains.Length];
        double logFactor = 0;
        for (int order = 1; order < gains.Length; order++)
        {
            double partial = partials[order - 1];
            double fit = -(count - order) / 2.0 * Math.Log(1 - (partial * partial));
            gains[order] = gains[order - 1] + fit - (Math.Log(count) / 2);

            // Fitting levels biases a correlation ρ down, by about (1 + 3ρ)/n for each parameter.
            double bias = (1 + (3 * Math.Max(0, partial))) * parameters / count;
            double corrected = Math.Min(partial + bias, Math.Max(partial, 1 - (2.0 / count)));
            logFactor += Math.Log((1 + corrected) / (1 - corrected));
            logFactors[order] = Math.Max(Math.Max(0, logFactor), logFactors[1]);
        }

        double largest = gains.Max();
        double total = 0;
        double sum = 0;
        for (int order = 0; order < gains.Length; order++)
        {
            double weight = Math.Exp(gains[order] - largest);
            total += weight;
            sum += weight * logFactors[order];
        }

        return new(partials.FirstOrDefault(), sum / total, largest + Math.Log(total));
    }

    /// <summary>Burg's estimates, which unlike Yule and Walker's stay accurate near a random walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] PartialCorrelations(double[] forward, int orders, double negligible)
    {
        double[] partials = new double[orders];
        double[] backward = [.. forward];
        for (int order = 1; order <= orders; order++)
        {
            double products = 0;
            double squares = negligible;
            for (int step = order; step < forward.Length; step++)
            {
                products += forward[step] * backward[step - order];
                squares += (forward[step] * forward[step]) + (backward[step - order] * backward[step - order]);
            }

            double partial = Math.Clamp(2 * products / squares, -1 + 1e-9, 1 - 1e-9);
            for (int step = order; step < forward.Length; step++)
            {
                double ahead = forward[step];
                forward[step] -= partial * backward[step - order];
                backward[step - order] -= partial * ahead;
            }

            partials[order - 1] = partial;
        }

        return partials;
    }
}
