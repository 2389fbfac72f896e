using BayesPS.Engine.Mcmc;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace BayesPS.Engine.Tests.Mcmc;

public class LeaveOneOutTests
{
    [Fact]
    public void Agrees_with_the_loo_package_from_light_tails_to_heavy()
    {
        var loo = NormalRows([0.5, 3, 6], 0, 0.6, 1000);
        Assert.Equal([-1.33345215173, -7.83915689530, -26.23955009855], loo.Elpd, Close);
        Assert.Equal([0.425084787487, 0.909918334565, 1.584406656260], loo.ParetoK, Close);
        var effectiveParameters = loo.InSample.Zip(loo.Elpd, (a, b) => a - b);
        Assert.Equal([0.168891355986, 3.456683803923, 11.816750875912], effectiveParameters, Close);
        Assert.Equal([1, 2], loo.UnreliableRows);

        static bool Close(double a, double b) => Math.Abs(a - b) < 1e-8;
    }

    [Fact]
    public void Gives_the_exact_answer_for_a_normal_mean_from_few_rows()
    {
        double[] y = [-1.2, 0.3, 0.4, 1.1, -0.5, 2.0, 0.1, -0.8];
        var loo = NormalRows(y, y.Average(), 1 / Math.Sqrt(8), 20_000);
        var exact = y.Select(value => Gaussian.PDFLn((y.Sum() - value) / 7, Math.Sqrt(8.0 / 7), value));
        Assert.Equal(exact, loo.Elpd, (a, b) => Math.Abs(a - b) < 0.005);
    }

    [Fact]
    public void Stacking_finds_the_best_mixture()
    {
        // Two fits each explain their own rows alone, so their weights are their shares of the rows.
        double[][] fits = [[0, 0, 0, -50], [-3, -3, -3, -3], [-50, -50, -50, 0]];
        Assert.Equal([0.75, 0, 0.25], Stacking.Weights(fits, default), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    // Rows from N(μ, 1), with the quantiles of N(mean, deviation) as the draws of μ.
    private static PointwiseLoo NormalRows(double[] y, double mean, double deviation, int draws)
    {
        return ParetoSmoothedLoo.Estimate(y.Length, draws, Fill, new(1, default), null);

        void Fill(int row, Span<double> values)
        {
            for (int draw = 0; draw < draws; draw++)
            {
                values[draw] = Gaussian.PDFLn(Gaussian.InvCDF(mean, deviation, (draw + 0.5) / draws), 1, y[row]);
            }
        }
    }
}
