using System.Numerics;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Tests.Spatial;

public class VectorFunctionsTests
{
    [Fact]
    public void Exp_and_log_match_the_scalar_functions()
    {
        for (double x = -690; x < 690; x += 0.0173)
        {
            double power = Math.Exp(x);
            Assert.Equal(1, VectorFunctions.Exp(new Vector<double>(x))[0] / power, 1e-15);
            Assert.Equal(Math.Log(power), VectorFunctions.Log(new Vector<double>(power))[0], 1e-15 * (1 + Math.Abs(x)));
        }

        Assert.Equal(1, VectorFunctions.Exp(Vector<double>.Zero)[0]);
        Assert.Equal(double.NegativeInfinity, VectorFunctions.Log(Vector<double>.Zero)[0]);
    }

    [Fact]
    public void The_exponential_and_logarithm_are_those_of_the_framework()
    {
        for (double x = -700; x <= 700; x += 0.0137)
        {
            double above = 1 + Math.Exp(x);
            Assert.Equal(1, VectorFunctions.Exp(new Vector<double>(x))[0] / Math.Exp(x), 1e-15);
            Assert.Equal(Math.Log(above), VectorFunctions.Log(new Vector<double>(above))[0], 1e-15 * Math.Log(above));
        }
    }
}
