using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>What the user chose about pictures. Whatever was not given is left to the picture.</summary>
internal sealed record PictureOptions
{
    /// <summary>The cmdlet parameters that were given, by name, of those that any picture declares.</summary>
    public IReadOnlyDictionary<string, object?> Given { get; init; } = new Dictionary<string, object?>();

    /// <summary>Names, or patterns with * and ?, of the parameters to draw.</summary>
    public string[]? Parameter => (string[]?)Given.GetValueOrDefault(nameof(Parameter));

    public double? Bandwidth => Get<double>(nameof(Bandwidth));

    /// <summary>The most groups that each get charts of their own.</summary>
    public int MaxGroups { get; init; } = 12;

    /// <summary>Takes a warning that comes up while drawing, on any thread.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }

    /// <summary>The value of a model's own cmdlet parameter, or null if it was not given.</summary>
    public T? Get<T>(string parameter)
        where T : struct => (T?)Given.GetValueOrDefault(parameter);

    /// <summary>The chosen ones of <paramref name="names"/>, in the order in which the user named them.</summary>
    public string[] Choose(IEnumerable<string> names) => ParameterFilter.Choose(
        [.. names.Distinct()], name => name, Parameter, all => Wording.List(all, ParameterFilter.MaxListed) + ".");
}
