using MathNet.Numerics.Integration;

namespace BayesPS.Engine.Directional;

/// <summary>Averages a likelihood over the log-uniform prior of κ, however narrow or numerous its peaks.</summary>
/// <remarks>
/// The log likelihood is n log c(κ) plus a convex function of κ, so within h of a peak in log κ it falls by at most
/// n(eʰ − 1 − h). That bounds what a panel can hide between its ends: panels are halved, and dropped once they cannot matter.
/// </remarks>
internal static class KappaIntegral
{
    private const double Negligible = 32;
    private const double SteepestPanel = 6;
    private const int FirstPanels = 16;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    /// <summary>log E exp(<paramref name="logLikelihood"/>(κ)), or the log likelihood itself when κ is known.</summary>
    public static double LogMean(double? known, int observations, Func<double, double> logLikelihood)
    {
        if (known is { } kappa)
        {
            return logLikelihood(kappa);
        }

        double range = Concentrations.LogUpper - Concentrations.LogLower, width = range / FirstPanels;
        double[] ends = [.. Enumerable.Range(0, FirstPanels + 1).Select(end => At(Concentrations.LogLower + (end * width)))];
        List<Panel> panels = [.. Enumerable.Range(0, FirstPanels).Select(end => new Panel(Concentrations.LogLower + (end * width), ends[end], ends[end + 1]))];
        double best = ends.Max();
        var terms = new List<double>();
        for (; panels.Count > 0; width /= 2)
        {
            double hidden = observations * (Math.Exp(width / 2) - 1 - (width / 2));
            var halves = new List<Panel>();
            foreach (var panel in panels.Where(panel => Math.Max(panel.AtLeft, panel.AtRight) + hidden > best - Negligible))
            {
                if (hidden < 1 && (Math.Abs(panel.AtLeft - panel.AtRight) < SteepestPanel || width < 1e-9))
                {
                    for (int node = 0; node < Rule.Order; node++)
                    {
                        terms.Add(At(panel.Left + (width * Rule.GetAbscissa(node))) + Math.Log(width * Rule.GetWeight(node) / range));
                    }

                    continue;
                }

                double middle = At(panel.Left + (width / 2));
                best = Math.Max(best, middle);
                halves.Add(panel with { AtRight = middle });
                halves.Add(panel with { Left = panel.Left + (width / 2), AtLeft = middle });
            }

            panels = halves;
        }

        return best + Math.Log(terms.Sum(term => Math.Exp(term - best)));

        double At(double logKappa) => logLikelihood(Math.Exp(logKappa));
    }

    private readonly record struct Panel(double Left, double AtLeft, double AtRight);
}
