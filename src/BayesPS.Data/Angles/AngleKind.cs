namespace BayesPS.Data;

/// <summary>What an angle measures, which decides the compass letters that it may carry.</summary>
internal enum AngleKind
{
    /// <summary>An inclination, a dip or the width of a cone, which takes no letter.</summary>
    Plain,

    /// <summary>Degrees clockwise from north: 330, 30°W or N30W.</summary>
    Azimuth,

    /// <summary>Degrees north: -12.5 or 12°30′S.</summary>
    Latitude,

    /// <summary>Degrees east: -31 or 31°W.</summary>
    Longitude,
}
