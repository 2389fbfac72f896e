namespace BayesPS.Engine.Species;

/// <summary>A Gaussian in (logit σ, log θ): its centre, and the lower Cholesky factor of its covariance.</summary>
internal readonly record struct Ellipse(double CentreX, double CentreY, double ScaleX, double Shear, double ScaleY)
{
    private const int MaxSteps = 200, MaxHalvings = 12;

    // In standard deviations: wide enough to drown rounding error, narrow enough to be a derivative.
    private const double Probe = 0.25;

    // A direction without curvature widens fourfold a step, and moves at most this many of its new widths.
    private const double MinCurvature = 1.0 / 16, LongestStep = 4;

    public double LogArea => Math.Log(ScaleX) + Math.Log(ScaleY);

    /// <summary>The point with these standard coordinates.</summary>
    public (double X, double Y) At(double first, double second) => (CentreX + (ScaleX * first), CentreY + (Shear * first) + (ScaleY * second));

    public Ellipse Towards(Ellipse other, double share) => new(
        double.Lerp(CentreX, other.CentreX, share),
        double.Lerp(CentreY, other.CentreY, share),
        double.Lerp(ScaleX, other.ScaleX, share),
        double.Lerp(Shear, other.Shear, share),
        double.Lerp(ScaleY, other.ScaleY, share));

    /// <summary>How many of this ellipse's standard deviations away the other's centre lies.</summary>
    public double DistanceTo(Ellipse other)
    {
        double first = (other.CentreX - CentreX) / ScaleX;
        return double.Hypot(first, (other.CentreY - CentreY - (Shear * first)) / ScaleY);
    }

    /// <summary>
    /// The Laplace approximation to a density, by Newton's method from this ellipse. Differences are taken in the
    /// current standard coordinates, so no step size depends on the size of the sample.
    /// </summary>
    public Ellipse FitTo(Func<double, double, double> logDensity)
    {
        var current = this;
        bool settled = false;
        for (int step = 0; step < MaxSteps && !settled; step++)
        {
            (current, settled) = current.Improve(logDensity);
        }

        return current;
    }

    private (Ellipse Next, bool Settled) Improve(Func<double, double, double> logDensity)
    {
        var self = this;
        double middle = Height(0, 0), east = Height(Probe, 0), west = Height(-Probe, 0), north = Height(0, Probe), south = Height(0, -Probe);
        double bendX = ((2 * middle) - east - west) / (Probe * Probe), bendY = ((2 * middle) - north - south) / (Probe * Probe);
        double bendBoth = ((2 * middle) - Height(Probe, Probe) - Height(-Probe, -Probe)) / (Probe * Probe);
        double cross = (bendBoth - bendX - bendY) / 2;
        if (!double.IsFinite(cross))
        {
            return (this with { ScaleX = ScaleX / 4, Shear = Shear / 4, ScaleY = ScaleY / 4 }, false);
        }

        // Factor the curvature as that of y given x and that of x alone, each forced to be positive.
        double curvatureY = Math.Max(Math.Abs(bendY), MinCurvature);
        double regression = -cross / curvatureY;
        double widthX = 1 / Math.Sqrt(Math.Max(Math.Abs(bendX + (regression * cross)), MinCurvature)), widthY = 1 / Math.Sqrt(curvatureY);
        var reshaped = new Ellipse(CentreX, CentreY, ScaleX * widthX, (Shear + (ScaleY * regression)) * widthX, ScaleY * widthY);

        double slopeX = (east - west) / (2 * Probe), slopeY = (north - south) / (2 * Probe);
        var next = reshaped.Climb(logDensity, (slopeX + (regression * slopeY)) * widthX, slopeY * widthY, middle);
        return (next, reshaped.DistanceTo(next) < 0.05 && widthX is > 0.8 and < 1.25 && widthY is > 0.8 and < 1.25);

        double Height(double first, double second) => self.Evaluate(logDensity, first, second);
    }

    private Ellipse Climb(Func<double, double, double> logDensity, double first, double second, double height)
    {
        // Far from the mode, the cap is in the parameters' own units: a large sample's deviations are tiny.
        var (x, y) = At(first, second);
        double share = Math.Min(1, Math.Max(LongestStep / double.Hypot(first, second), 1 / double.Hypot(x - CentreX, y - CentreY)));
        for (int halving = 0; halving < MaxHalvings; halving++, share /= 2)
        {
            if (Evaluate(logDensity, share * first, share * second) > height)
            {
                (x, y) = At(share * first, share * second);
                return this with { CentreX = x, CentreY = y };
            }
        }

        return this;
    }

    private double Evaluate(Func<double, double, double> logDensity, double first, double second)
    {
        var (x, y) = At(first, second);
        return logDensity(x, y);
    }
}
