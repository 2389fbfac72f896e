namespace BayesPS.Engine.Species;

/// <summary>A Gaussian in (logit σ, log θ): its centre, and the lower Cholesky factor of its covariance.</summary>
internal readonly record struct BivariateNormal(
    double CentreX, double CentreY, double ScaleX, double Shear, double ScaleY)
{
    private const int MaxSteps = 200;
    private const int MaxHalvings = 12;

    // In standard deviations: wide enough to exceed rounding error, narrow enough to give a derivative.
    private const double DifferenceStep = 0.25;

    // A direction without curvature widens fourfold a step, and moves at most this many of its new widths.
    private const double MinCurvature = 1.0 / 16;
    private const double MaxStepLength = 4;

    /// <summary>The log determinant of the Cholesky factor.</summary>
    public double LogDeterminant => Math.Log(ScaleX) + Math.Log(ScaleY);

    /// <summary>The point with these standard coordinates.</summary>
    public (double X, double Y) At(double first, double second) =>
        (CentreX + (ScaleX * first), CentreY + (Shear * first) + (ScaleY * second));

    public BivariateNormal Interpolate(BivariateNormal other, double share) => new(
        double.Lerp(CentreX, other.CentreX, share),
        double.Lerp(CentreY, other.CentreY, share),
        double.Lerp(ScaleX, other.ScaleX, share),
        double.Lerp(Shear, other.Shear, share),
        double.Lerp(ScaleY, other.ScaleY, share));

    /// <summary>The Mahalanobis distance of the other's centre.</summary>
    public double DistanceTo(BivariateNormal other)
    {
        double first = (other.CentreX - CentreX) / ScaleX;
        double second = (other.CentreY - CentreY - (Shear * first)) / ScaleY;
        return double.Hypot(first, second);
    }

    /// <summary>
    /// The Laplace approximation to a density, by Newton's method from this Gaussian. Differences are taken in the
    /// current standard coordinates, so no step size depends on the size of the sample.
    /// </summary>
    public BivariateNormal FitTo(Func<double, double, double> logDensity)
    {
        var current = this;
        bool converged = false;
        for (int step = 0; step < MaxSteps && !converged; step++)
        {
            (current, converged) = current.NewtonStep(logDensity);
        }

        return current;
    }

    private (BivariateNormal Next, bool Converged) NewtonStep(Func<double, double, double> logDensity)
    {
        const double H = DifferenceStep;
        double atCentre = Evaluate(logDensity, 0, 0);
        double aboveX = Evaluate(logDensity, H, 0);
        double belowX = Evaluate(logDensity, -H, 0);
        double aboveY = Evaluate(logDensity, 0, H);
        double belowY = Evaluate(logDensity, 0, -H);
        double aboveBoth = Evaluate(logDensity, H, H);
        double belowBoth = Evaluate(logDensity, -H, -H);

        // The negative Hessian, by central differences.
        double curvatureX = ((2 * atCentre) - aboveX - belowX) / (H * H);
        double curvatureY = ((2 * atCentre) - aboveY - belowY) / (H * H);
        double curvatureDiagonal = ((2 * atCentre) - aboveBoth - belowBoth) / (H * H);
        double cross = (curvatureDiagonal - curvatureX - curvatureY) / 2;
        if (!double.IsFinite(cross))
        {
            return (this with { ScaleX = ScaleX / 4, Shear = Shear / 4, ScaleY = ScaleY / 4 }, false);
        }

        // Factor it as the precision of y given x and that of x alone, each forced to be positive.
        double precisionY = Math.Max(Math.Abs(curvatureY), MinCurvature);
        double regression = -cross / precisionY;
        double precisionX = Math.Max(Math.Abs(curvatureX + (regression * cross)), MinCurvature);
        double widthX = 1 / Math.Sqrt(precisionX);
        double widthY = 1 / Math.Sqrt(precisionY);
        var rescaled = this with
        {
            ScaleX = ScaleX * widthX,
            Shear = (Shear + (ScaleY * regression)) * widthX,
            ScaleY = ScaleY * widthY,
        };

        double slopeX = (aboveX - belowX) / (2 * H);
        double slopeY = (aboveY - belowY) / (2 * H);
        double stepX = (slopeX + (regression * slopeY)) * widthX;
        var next = rescaled.LineSearch(logDensity, stepX, slopeY * widthY, atCentre);
        bool scalesSettled = widthX is > 0.8 and < 1.25 && widthY is > 0.8 and < 1.25;
        return (next, scalesSettled && rescaled.DistanceTo(next) < 0.05);
    }

    /// <summary>Moves the centre by a step in standard coordinates, halved until the density rises.</summary>
    private BivariateNormal LineSearch(
        Func<double, double, double> logDensity, double first, double second, double atCentre)
    {
        // Far from the mode, the cap is in the parameters' own units: a large sample's deviations are tiny.
        var (x, y) = At(first, second);
        double capInDeviations = MaxStepLength / double.Hypot(first, second);
        double capInUnits = 1 / double.Hypot(x - CentreX, y - CentreY);
        double share = Math.Min(1, Math.Max(capInDeviations, capInUnits));
        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            (x, y) = At(share * first, share * second);
            if (logDensity(x, y) > atCentre)
            {
                return this with { CentreX = x, CentreY = y };
            }

            share /= 2;
        }

        return this;
    }

    private double Evaluate(Func<double, double, double> logDensity, double first, double second)
    {
        var (x, y) = At(first, second);
        return logDensity(x, y);
    }
}
