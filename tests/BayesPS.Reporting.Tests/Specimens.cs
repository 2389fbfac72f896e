using System.Globalization;
using System.Xml.Linq;
using BayesPS.Engine.Mcmc;
using BayesPS.Engine.Normal;

namespace BayesPS.Reporting.Tests;

/// <summary>Small results to draw, and ways to read a picture back.</summary>
internal static class Specimens
{
    public static NormalResult Normal(double mean, double spread = 1, string? group = null, int draws = 250)
    {
        var random = new Random(7 + (int)(mean % 1000));
        double[][] Chains(Func<double, double> shape) =>
            [
                .. Enumerable.Range(0, 4)
                    .Select(
                        _ => Enumerable.Range(0, draws)
                            .Select(_ => shape(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))
                            .ToArray()),
            ];
        var posterior = Posterior.Summarize(
            new() { Draws = draws, Warmup = 100, Thin = 1, Seed = 7, Stream = group },
            [
                new("Mu", Support.Real, Chains(z => mean + (spread * z))),
                new("Sigma", Support.Positive, Chains(z => spread * Math.Exp(z / 5))),
            ],
            default);
        return new()
        {
            Observations = 30,
            SampleMean = mean,
            SampleStdDev = spread,
            Priors = new(),
            MuAcceptance = 0.4,
            SigmaAcceptance = 0.4,
            Posterior = posterior,
            Warnings = posterior.Warnings,
        };
    }

    public static FitContext From(string? group, string column = "Speed", string groupBy = "Site") =>
        new()
        {
            Group = group,
            GroupBy = group is null ? null : groupBy,
            Columns = new Dictionary<string, string> { ["Property"] = column },
        };

    public static PictureOptions Choosing(string parameter, double? bandwidth = null) => new()
    {
        Given = new Dictionary<string, object?> { ["Parameter"] = new[] { parameter }, ["Bandwidth"] = bandwidth },
    };

    public static string Svg(params Chart[] charts) => new Sheet(charts).ToSvg(default);

    public static IEnumerable<XElement> Elements(string svg, string name) =>
        XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == name);

    public static string[] Texts(string svg) => [.. Elements(svg, "text").Select(text => text.Value)];

    public static double Number(this XElement element, string attribute) =>
        double.Parse(element.Attribute(attribute)!.Value, CultureInfo.InvariantCulture);
}
