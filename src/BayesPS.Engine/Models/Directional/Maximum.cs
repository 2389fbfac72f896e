namespace BayesPS.Engine.Directional;

/// <summary>Where a function of one number is highest on an interval, and its value there.</summary>
internal readonly record struct Maximum(double At, double Value)
{
    private const double GoldenFraction = 0.3819660112501051;

    /// <summary>Finds the highest of evenly spaced points, and refines it between its neighbours.</summary>
    public static Maximum OnGrid(Func<double, double> function, double low, double high, int steps, double tolerance)
    {
        double width = (high - low) / steps;
        var best = new Maximum(low, function(low));
        for (int step = 1; step <= steps; step++)
        {
            double at = low + (step * width);
            double value = function(at);
            best = value > best.Value ? new(at, value) : best;
        }

        var refined = Unimodal(function, Math.Max(low, best.At - width), Math.Min(high, best.At + width), tolerance);
        return refined.Value > best.Value ? refined : best;
    }

    /// <summary>Golden-section search, for a function with one peak.</summary>
    public static Maximum Unimodal(Func<double, double> function, double low, double high, double tolerance)
    {
        var left = Evaluate(low + (GoldenFraction * (high - low)));
        var right = Evaluate(high - (GoldenFraction * (high - low)));
        while (high - low > tolerance)
        {
            if (left.Value > right.Value)
            {
                high = right.At;
                right = left;
                left = Evaluate(low + (GoldenFraction * (high - low)));
            }
            else
            {
                low = left.At;
                left = right;
                right = Evaluate(high - (GoldenFraction * (high - low)));
            }
        }

        return left.Value > right.Value ? left : right;

        Maximum Evaluate(double at) => new(at, function(at));
    }
}
