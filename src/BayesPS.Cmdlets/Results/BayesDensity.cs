namespace BayesPS;

/// <summary>One point of a parameter's posterior density.</summary>
public sealed class BayesDensity : IGroupedRow
{
    internal BayesDensity(string? group, string parameter, double value, double density, double? bandwidth)
    {
        Group = group;
        Parameter = parameter;
        Value = value;
        Density = density;
        Bandwidth = bandwidth;
    }

    /// <summary>The group's name, or null without <c>-GroupBy</c>.</summary>
    public string? Group { get; }

    /// <summary>The parameter.</summary>
    public string Parameter { get; }

    /// <summary>A value of the parameter, on an even grid.</summary>
    public double Value { get; }

    /// <summary>The density there; for a parameter that counts something, the probability.</summary>
    public double Density { get; }

    /// <summary>The kernel's standard deviation; null for a count that was not smoothed.</summary>
    public double? Bandwidth { get; }
}
