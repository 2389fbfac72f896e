using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>
/// Accepts the name of any picture that a report declares. The reports load only when one is checked.
/// </summary>
internal sealed class PictureKindAttribute : ValidateArgumentsAttribute
{
    /// <summary>The build reads this for the help, as it does of a ValidateSet.</summary>
    public IReadOnlyList<string> ValidValues => field ??= ReportCatalog.PictureNames;

    protected override void Validate(object arguments, EngineIntrinsics engineIntrinsics)
    {
        string? name = arguments?.ToString();
        if (!ValidValues.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new ValidationMetadataException(
                $"There is no picture called '{name}'. The kinds are {string.Join(", ", ValidValues)}.");
        }
    }
}
