using BayesPS.Engine;

namespace BayesPS.Reporting;

/// <summary>Pictures and describes one or more results of a model together.</summary>
internal abstract class ModelReport
{
    /// <summary>The names of its pictures, the main one first.</summary>
    public IReadOnlyList<string> Kinds =>
        [.. Pictures.Select(picture => picture.Name).Where(Offers).OrderBy(kind => kind != MainKind)];

    /// <summary>Stops the estimates that a result computes on demand.</summary>
    public CancellationToken Cancellation { get; set; }

    /// <summary>What the results are, such as "a species fit".</summary>
    protected abstract string What { get; }

    /// <summary>The main picture, where it is not the first that is declared.</summary>
    protected virtual string? MainKind => null;

    private IReadOnlyList<DeclaredPicture> Pictures => ReportCatalog.PicturesOf(this);

    public abstract Section Describe(PictureOptions options);

    /// <summary>The kind asked for, in any case. With none, the first that has a use for the options given.</summary>
    public string ChooseKind(string? asked, PictureOptions options)
    {
        if (asked is null)
        {
            return Kinds.FirstOrDefault(kind => !UnusedOptions(kind, options).Any(), Kinds[0]);
        }

        return Kinds.FirstOrDefault(kind => kind.Equals(asked, StringComparison.OrdinalIgnoreCase))
            ?? throw new BayesException(
                "KindNotAvailable",
                $"There is no {asked} picture of {What}. Its kinds are {Wording.List(Kinds, int.MaxValue)}.");
    }

    /// <summary>The cmdlet parameters that were given but mean nothing to this kind of picture.</summary>
    public IEnumerable<string> UnusedOptions(string kind, PictureOptions options) =>
        options.Given.Keys.Except(Declared(kind).Options);

    /// <summary>Draws one of <see cref="Kinds"/>.</summary>
    public Picture Draw(string kind, PictureOptions options) =>
        Declared(kind).Method.CreateDelegate<Func<PictureOptions, Picture>>(this)(options);

    /// <summary>Whether these results have what a declared picture needs.</summary>
    protected virtual bool Offers(string kind) => true;

    private DeclaredPicture Declared(string kind) => Pictures.First(picture => picture.Name == kind);
}
