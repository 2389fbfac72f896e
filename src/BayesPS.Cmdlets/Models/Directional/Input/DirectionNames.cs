namespace BayesPS.Cmdlets;

/// <summary>The columns that the user has named as holding directions. Null leaves one to be found.</summary>
internal sealed record DirectionNames(
    string? Declination, string? Inclination, string? X, string? Y, string? Z, string? Latitude, string? Longitude)
{
    public static DirectionNames None { get; } = new(null, null, null, null, null, null, null);

    /// <summary>The columns that a fit was made from.</summary>
    public static DirectionNames From(FitContext fit) => new(
        fit.Column(nameof(Declination)),
        fit.Column(nameof(Inclination)),
        fit.Column(nameof(X)),
        fit.Column(nameof(Y)),
        fit.Column(nameof(Z)),
        fit.Column(nameof(Latitude)),
        fit.Column(nameof(Longitude)));

    /// <summary>The names for one form, in the order of its roles.</summary>
    public string?[] For(DirectionForm form) => form switch
    {
        DirectionForm.Angles => [Declination, Inclination],
        DirectionForm.Places => [Longitude, Latitude],
        DirectionForm.Vectors => [X, Y, Z],
        _ => [Inclination],
    };
}
