namespace BayesPS;

/// <summary>Serves the default views of spatial predictions, whose input columns differ between data sets.</summary>
public static class SglmmDisplay
{
    /// <summary>
    /// The first few columns of a row as name=value, up to <paramref name="firstResult"/>, as one short text.
    /// </summary>
    public static string Input(PSObject row, string firstResult) => Display.Input(row, firstResult);
}
