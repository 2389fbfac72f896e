using System.Numerics;
using BayesPS.Engine.Spatial.Em;

namespace BayesPS.Engine.Tests.Spatial.Em;

public class InlineMathTests
{
    [Fact]
    public void The_exponential_and_logarithm_are_those_of_the_framework()
    {
        for (double x = -700; x <= 700; x += 0.0137)
        {
            double above = 1 + Math.Exp(x);
            Assert.Equal(1, InlineMath.Exp(new Vector<double>(x))[0] / Math.Exp(x), 1e-15);
            Assert.Equal(Math.Log(above), InlineMath.Log(new Vector<double>(above))[0], 1e-15 * Math.Log(above));
        }
    }
}
