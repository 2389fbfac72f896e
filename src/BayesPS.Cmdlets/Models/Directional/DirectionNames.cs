namespace BayesPS.Cmdlets;

/// <summary>The columns that the user has named as holding directions. Null leaves one to be found.</summary>
internal sealed record DirectionNames(string? Declination, string? Inclination, string? X, string? Y, string? Z, string? Latitude, string? Longitude)
{
    public static DirectionNames None { get; } = new(null, null, null, null, null, null, null);

    /// <summary>The columns that a fit was made from.</summary>
    public static DirectionNames From(IReadOnlyDictionary<string, string> roles) => new(
        roles.GetValueOrDefault(nameof(Declination)),
        roles.GetValueOrDefault(nameof(Inclination)),
        roles.GetValueOrDefault(nameof(X)),
        roles.GetValueOrDefault(nameof(Y)),
        roles.GetValueOrDefault(nameof(Z)),
        roles.GetValueOrDefault(nameof(Latitude)),
        roles.GetValueOrDefault(nameof(Longitude)));
}
