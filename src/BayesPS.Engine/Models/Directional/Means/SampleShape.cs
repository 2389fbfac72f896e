namespace BayesPS.Engine.Directional;

/// <summary>How a sample departs from a Fisher distribution. A figure that it cannot give is null.</summary>
internal sealed record SampleShape
{
    private const int MinForEllipse = 3;
    private const int MinForFisherTests = 10;

    /// <summary>The 95% point of χ² on 2 degrees of freedom.</summary>
    private static readonly double ChiSquared = 2 * Math.Log(20);

    // The 5% points of the two statistics (Fisher, Lewis and Embleton 1987).
    private const double CriticalMu = 1.207;
    private const double CriticalMe = 1.094;

    /// <summary>Kent's (1982) 95% ellipse, from the moments of the sample.</summary>
    public ConfidenceEllipse? Kent { get; private init; }

    /// <summary>How often such an ellipse holds the true mean. It is 0.95 only in the limit of large samples.</summary>
    public double? KentCoverage { get; private init; }

    /// <summary>The middle eigenvalue of the orientation tensor over the smallest.</summary>
    public double? Elongation { get; private init; }

    /// <summary>Kuiper's statistic, that the azimuths about the mean are uniform.</summary>
    public double? Mu { get; private init; }

    /// <summary>Kolmogorov's statistic, that the versines of the angles from the mean are exponential.</summary>
    public double? Me { get; private init; }

    public bool? Fisherian => Mu is null ? null : Mu <= CriticalMu && Me <= CriticalMe;

    public static SampleShape Of(FisherSummary summary)
    {
        int n = summary.Observations;
        if (n < MinForEllipse || summary is not { Mean: { } mean, Kappa: { } kappa, Planes.Count: 0 })
        {
            return new();
        }

        var scatter = TangentScatter.Of(summary.Directions.Select(direction => (Vector3D)direction), mean);
        var kent = ConfidenceEllipse.Of(mean, scatter, ChiSquared / Math.Pow(summary.ResultantLength, 2));
        var shape = new SampleShape
        {
            Kent = kent,

            // The ellipse takes the scatter as known. Hotelling's distribution allows for its being estimated.
            KentCoverage = kent is null ? null : 1 - Math.Pow(1 + (ChiSquared / n), -(n - 2) / 2.0),
            Elongation = ElongationOf(summary.Directions),
        };
        return n < MinForFisherTests
            ? shape
            : shape with
            {
                Mu = Uniformity(summary.Directions, mean),
                Me = Exponentiality(summary.Directions, mean, kappa, summary.Precision!.Value),
            };
    }

    /// <summary>τ₂/τ₃, or null if the directions lie on one great circle.</summary>
    public static double? ElongationOf(IReadOnlyList<Direction> directions)
    {
        // The scatter across the principal axis keeps the digits that small eigenvalues lose.
        var axis = OrientationTensor.Of(directions).Decompose()[0].Axis.DownwardEnd();
        var (major, minor, _) = TangentScatter.Of(directions.Select(direction => (Vector3D)direction), axis);
        return minor > 1e-12 * major && minor > 1e-26 ? major / minor : null;
    }

    private static double Uniformity(IReadOnlyList<Direction> directions, Direction mean)
    {
        var (first, second) = mean.TangentFrame();
        var turns = directions.Select(each => (1 + double.Atan2Pi(second.Dot(each), first.Dot(each))) / 2);
        var (above, below) = DistancesFromUniform(turns);
        double root = Math.Sqrt(directions.Count);
        return (above + below) * (root - 0.567 + (1.623 / root));
    }

    private static double Exponentiality(
        IReadOnlyList<Direction> directions, Direction mean, double kappa, double precision)
    {
        // The versine is at most 2, which matters in a loose sample. In a tight one the rate is Fisher's k.
        int n = directions.Count;
        double rate = Math.Min(kappa, precision);
        var versines = directions.Select(direction => ((Vector3D)direction - mean).SquaredLength / 2);
        double total = VonMisesFisher.OneMinusExp(2 * rate);
        var (above, below) = DistancesFromUniform(versines.Select(v => VonMisesFisher.OneMinusExp(rate * v) / total));
        double root = Math.Sqrt(n);
        return (Math.Max(above, below) - (0.2 / n)) * (root + 0.26 + (0.5 / root));
    }

    /// <summary>How far the empirical distribution rises above the uniform on [0, 1], and falls below it.</summary>
    private static (double Above, double Below) DistancesFromUniform(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double above = 0, below = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            above = Math.Max(above, ((i + 1.0) / sorted.Length) - sorted[i]);
            below = Math.Max(below, sorted[i] - ((double)i / sorted.Length));
        }

        return (above, below);
    }
}
