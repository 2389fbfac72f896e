namespace BayesPS.Reporting;

/// <summary>
/// Declares a value of -Kind on the method of a report that draws it, from <see cref="PictureOptions"/> to a
/// <see cref="Picture"/>. A report's own pictures come first, in the order written, and then those that it inherits.
/// </summary>
/// <param name="options">The cmdlet parameters that have an effect on the picture.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PictureAttribute(string name, params string[] options) : Attribute
{
    public string Name => name;

    public IReadOnlyList<string> Options => options;
}

/// <summary>Charts, and a sentence about the groups that they leave out, if any.</summary>
internal sealed record Picture(IReadOnlyList<Chart> Charts, string? Omission = null);
