namespace BayesPS;

/// <summary>Serves the default views of spatial predictions, whose input columns differ between data sets.</summary>
public static class SglmmDisplay
{
    private const int Values = 3;
    private const int Width = 40;

    /// <summary>
    /// The first few columns of a row as name=value, up to <paramref name="firstResult"/>, as one short text.
    /// </summary>
    public static string Input(PSObject row, string firstResult)
    {
        var inputs = row.Properties.TakeWhile(property => property.Name != firstResult).Take(Values);
        string text = string.Join(" ", inputs.Select(Spell));
        return text.Length <= Width ? text : text[..(Width - 1)] + "…";
    }

    private static string Spell(PSPropertyInfo property) =>
        property.Value is double number ? $"{property.Name}={number:G7}" : $"{property.Name}={property.Value}";
}
