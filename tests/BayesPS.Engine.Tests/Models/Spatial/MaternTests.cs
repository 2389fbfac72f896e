using BayesPS.Engine.Spatial;

namespace BayesPS.Engine.Tests.Spatial;

public class MaternTests
{
    private static readonly double[] Distances = [0, 1e-9, 0.003, 0.7, 4, 1e6];

    // From mpmath's Bessel function at 30 digits.
    [Theory]
    [InlineData(0.05, 0.889080291766418, 0.507143227893809, 0.152791725991497, 0.0293050476736149)]
    [InlineData(0.3, 0.999996740880339, 0.974919273260594, 0.408385161946861, 0.0239455608902097)]
    [InlineData(0.5, 0.999999999, 0.997004495503373, 0.49658530379141, 0.0183156388887342)]
    [InlineData(1, 1, 0.999945293353482, 0.606147843743863, 0.0110707340991618)]
    [InlineData(1.5, 1, 0.999986546674373, 0.658137376316584, 0.00776773394210192)]
    [InlineData(2.5, 1, 0.999992500084074, 0.706942681904098, 0.00477708454669849)]
    [InlineData(3.7, 1, 0.999993833363532, 0.732321970793232, 0.0032490751681945)]
    [InlineData(20, 1, 0.999995263169737, 0.774077301384132, 0.000784345181313728)]
    [InlineData(300, 1, 0.99999548496006, 0.782142662799847, 0.000362544762500485)]
    public void Correlation_matches_the_Bessel_function(
        double smoothness, double touching, double near, double middle, double far)
    {
        double[] expected = [1, touching, near, middle, far, 0], values = new double[Distances.Length];
        var matern = new Matern(smoothness);
        matern.Evaluate(Distances, 1, values, []);
        for (int i = 0; i < values.Length; i++)
        {
            Assert.Equal(expected[i], values[i], 1e-10);
            Assert.Equal(expected[i], matern.Correlation(3 * Distances[i], 3), 1e-10);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2.5)]
    [InlineData(12)]
    public void Slopes_match_differences(double smoothness)
    {
        double up = Math.Exp(1e-4);
        double[] values = new double[Distances.Length],
        byRange = new double[Distances.Length],
        bySmoothness = new double[Distances.Length];
        Matern matern = new(smoothness), smoother = new(smoothness * up), rougher = new(smoothness / up);
        matern.Evaluate(Distances, 2, values, byRange);
        matern.SmoothnessSlopes(Distances, 2, bySmoothness);
        for (int i = 0; i < values.Length; i++)
        {
            Assert.Equal(
                (matern.Correlation(Distances[i], 2 * up) - matern.Correlation(Distances[i], 2 / up)) / 2e-4,
                byRange[i],
                1e-7);
            Assert.Equal(
                (smoother.Correlation(Distances[i], 2) - rougher.Correlation(Distances[i], 2)) / 2e-4,
                bySmoothness[i],
                1e-7);
        }
    }

    [Fact]
    public void A_vast_smoothness_gives_the_Gaussian_curve() =>
        Assert.Equal(Math.Exp(-0.5), new Matern(1e300).Correlation(1, 1), 1e-7);
}
