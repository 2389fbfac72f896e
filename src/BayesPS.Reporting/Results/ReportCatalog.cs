using System.Reflection;
using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>Finds each model's report, and the pictures that it declares.</summary>
internal static class ReportCatalog
{
    private const BindingFlags DeclaredMethods =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<Type, Type> ReportOfResult = typeof(ModelReport).Assembly.GetTypes()
        .Where(type => !type.IsAbstract && type.IsSubclassOf(typeof(ModelReport)))
        .ToDictionary(ResultTypeOf);

    private static readonly Dictionary<Type, DeclaredPicture[]> PicturesOfReport =
        ReportOfResult.Values.ToDictionary(report => report, FindPictures);

    /// <summary>Every value of -Kind.</summary>
    public static string[] PictureNames =>
        [.. AllPictures.Select(picture => picture.Name).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>The cmdlet parameters that any picture has a use for.</summary>
    public static IEnumerable<string> OptionNames => AllPictures.SelectMany(picture => picture.Options).Distinct();

    private static IEnumerable<DeclaredPicture> AllPictures => PicturesOfReport.Values.SelectMany(pictures => pictures);

    /// <summary>The report of results that are all of one type.</summary>
    public static ModelReport Create(IReadOnlyList<CollectedResult> results, CancellationToken cancellation)
    {
        var resultType = results[0].Result.GetType();
        var type = ReportOfResult.GetValueOrDefault(resultType) ?? throw new BayesException(
            "ResultNotSupported", $"There are no pictures or report sections for a {resultType.Name}.");
        var report = (ModelReport)ConstructorInvoker.Create(type.GetConstructors().Single()).Invoke(results);
        report.Cancellation = cancellation;
        return report;
    }

    public static IReadOnlyList<DeclaredPicture> PicturesOf(ModelReport report) => PicturesOfReport[report.GetType()];

    private static Type ResultTypeOf(Type report) => Ancestry(report)
        .First(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ModelReport<>))
        .GenericTypeArguments[0];

    /// <summary>A picture replaces an inherited one of the same name.</summary>
    private static DeclaredPicture[] FindPictures(Type report)
    {
        var methods = Ancestry(report)
            .SelectMany(type => type.GetMethods(DeclaredMethods).OrderBy(method => method.MetadataToken));
        var pictures = new List<DeclaredPicture>();
        foreach (var method in methods)
        {
            if (method.GetCustomAttribute<PictureAttribute>() is { } picture)
            {
                pictures.Add(new(picture.Name, picture.Options, method));
            }
        }

        return [.. pictures.DistinctBy(picture => picture.Name)];
    }

    private static IEnumerable<Type> Ancestry(Type report)
    {
        for (var type = report; type != typeof(ModelReport); type = type.BaseType!)
        {
            yield return type;
        }
    }
}

/// <summary>A <see cref="PictureAttribute"/>, with the method that bears it.</summary>
internal sealed record DeclaredPicture(string Name, IReadOnlyList<string> Options, MethodInfo Method);
