namespace BayesPS;

/// <summary>Serves the default views of spatial predictions, whose input columns differ from one data set to the next.</summary>
public static class SglmmDisplay
{
    private const int Values = 3;
    private const int Width = 40;

    /// <summary>The first few columns of a row as name=value, up to the column <paramref name="firstResult"/>, as one short text.</summary>
    public static string Input(PSObject row, string firstResult)
    {
        var values = row.Properties.TakeWhile(property => property.Name != firstResult).Take(Values);
        string text = string.Join(" ", values.Select(property => property.Value is double number ? $"{property.Name}={number:G7}" : $"{property.Name}={property.Value}"));
        return text.Length <= Width ? text : text[..(Width - 1)] + "…";
    }
}
