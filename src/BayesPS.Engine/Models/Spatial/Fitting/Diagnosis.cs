namespace BayesPS.Engine.Spatial;

/// <summary>
/// Says what is wrong with an estimate, whichever method made it. A nugget, dispersion or smoothness on its boundary
/// leaves a sound fit of a simpler model; a field that the data cannot determine does not, and the fit has then not
/// converged.
/// </summary>
internal sealed class Diagnosis
{
    // Iterative methods approach zero without reaching it. A field this weak is a thousandth of the sampling noise.
    private const double NegligibleVariance = 1e-6;
    private const double NegligibleCorrelation = 0.02;

    // A standard deviation of 10 on the logit or log scale takes every probability to 0 or 1.
    private const double SeparatingVariance = 100;

    private readonly List<string> failures = [];
    private readonly List<string> notes = [];
    private readonly List<string> boundary = [];
    private readonly SpatialProblem problem;
    private readonly SpatialParameters parameters;
    private readonly double[] point;

    /// <param name="problem">The data.</param>
    /// <param name="estimation">The estimate.</param>
    /// <param name="fieldDeviance">Twice the log-likelihood that the field gains, where that is known.</param>
    public Diagnosis(SpatialProblem problem, Estimation estimation, double? fieldDeviance = null)
    {
        this.problem = problem;
        point = estimation.Point;
        parameters = Layout.Unpack(point);
        CheckSeparation();
        if (failures.Count == 0)
        {
            CheckField();
            CheckStrength(fieldDeviance);
        }

        CheckBoundaries();
        if (failures.Count == 0 && !estimation.Converged && estimation.Warnings.Count == 0)
        {
            failures.Add(DescribeSearchFailure(estimation));
        }

        // Separated data have no maximum against which a method's accuracy could be measured.
        IEnumerable<string> cautions = problem.Regression.Separated.Length > 0 ? [] : estimation.Cautions;
        Converged = estimation.Converged && failures.Count == 0;
        Warnings = [.. failures, .. estimation.Warnings, .. cautions, .. notes];
    }

    public bool Converged { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IReadOnlyList<string> Boundary => boundary;

    private ParameterLayout Layout => problem.Layout;

    private SpatialData Data => problem.Data;

    private bool HasOneTrialPerRow =>
        Data.Family == SglmmFamily.Binomial && Array.TrueForAll(Data.Size, trials => trials == 1);

    private bool VarianceIsZero =>
        parameters.Variance < NegligibleVariance * problem.Regression.Noise || Layout.AtLower(point, Layout.Variance);

    private static string DescribeSearchFailure(Estimation estimation) => estimation.Covariance is null
        ? "The likelihood is flat or not at a maximum in some direction, so there are no standard errors. "
            + "The data cannot determine every parameter: fix the smoothness, or leave out -Nugget or a covariate."
        : $"The search stopped after {estimation.Iterations} iterations, short of a maximum. "
            + "See its history with -Verbose, and try another -Smoothness or fewer covariates.";

    private void CheckSeparation()
    {
        double latentVariance = parameters.Variance + parameters.Nugget;
        if (problem.Regression.Separated.Length > 0)
        {
            failures.Add(Separation.Describe(problem));
        }
        else if (Data.Family != SglmmFamily.Gaussian && latentVariance > SeparatingVariance && RowsAreMostlyExtreme())
        {
            string remedy = Layout.Nugget < 0 ? "" : ", or leave out -Nugget";
            failures.Add(
                $"Separation: the latent variance ran up to {latentVariance:G4}, as most places hold one outcome only "
                + $"and the field can split them perfectly. Pool nearby rows into larger counts{remedy}.");
        }
    }

    private bool RowsAreMostlyExtreme()
    {
        bool binomial = Data.Family == SglmmFamily.Binomial;
        int extreme =
            Data.Response.Where((response, row) => response == 0 || (binomial && response == Data.Size[row])).Count();
        return 2 * extreme > Data.RowCount;
    }

    private void CheckField()
    {
        double closeCorrelation = new Matern(parameters.Smoothness).Correlation(Data.CloseSpacing, parameters.Range);
        if (VarianceIsZero)
        {
            failures.Add(
                "The variance is at zero: the data show no spatial variation beyond the covariates and chance, so the "
                + "range cannot be estimated. The coefficients are those of a model without a field, which is "
                + "the one to use.");
        }
        else if (Layout.AtLower(point, Layout.Range) || closeCorrelation < NegligibleCorrelation)
        {
            string remedy = Layout.Nugget < 0
                ? "Try -Nugget, add sites closer together,"
                : "Add sites closer together,";
            failures.Add(
                $"The range ({Data.Distance(parameters.Range)}) is below the sites' spacing "
                + $"({Data.Distance(Data.CloseSpacing)}): even neighbours are uncorrelated, so it cannot be estimated. "
                + $"{remedy} or treat the sites as independent.");
        }
        else if (parameters.Range > 1)
        {
            failures.Add(
                $"The range ({Data.Distance(parameters.Range)}) is beyond the region ({Data.Distance(1)} across): the "
                + "field acts as a trend, and its variance and range cannot be told apart. Add the coordinates or "
                + "another trend with -Covariate, or raise -Smoothness.");
        }
    }

    private void CheckStrength(double? fieldDeviance)
    {
        if (!VarianceIsZero && SglmmResult.IsWeak(fieldDeviance, problem.Options.Level))
        {
            notes.Add(
                "The data cannot tell the field from noise: with no field at all, the log-likelihood is only "
                + $"{fieldDeviance / 2:F2} lower. The interval for Variance reaches zero, and Range is not determined. "
                + "Gather more data before you map it.");
        }
    }

    private void CheckBoundaries()
    {
        for (int index = Layout.Coefficients; index < Layout.Count; index++)
        {
            if (Layout.AtLower(point, index) || Layout.AtUpper(point, index))
            {
                boundary.Add(Layout.Name(index));
            }
        }

        CheckNugget();
        foreach (int index in Layout.Groups.Where(index => Layout.AtLower(point, index)))
        {
            notes.Add(
                $"{Layout.Name(index)} is on its boundary, zero: the groups differ no more than the field and chance "
                + "explain. The other estimates stand, and equal those without that term.");
        }

        if (Layout.AtUpper(point, Layout.Dispersion))
        {
            notes.Add(
                "The dispersion is on its boundary, infinity: the counts vary no more than Poisson counts do, given "
                + "the field. The other estimates stand, and equal those of -Family Poisson.");
        }

        bool tooVariable = Layout.AtLower(point, Layout.Dispersion)
            || Layout.AtUpper(point, Layout.Variance)
            || Layout.AtUpper(point, Layout.Nugget);
        if (failures.Count == 0 && tooVariable)
        {
            failures.Add(
                $"The search reached its limit for {string.Join(" and ", boundary)}: the response varies more than the "
                + "model can describe. Look for wrong values, or add a covariate for the trend.");
        }

        if (boundary.Contains(nameof(Layout.Smoothness)))
        {
            string extreme = parameters.Smoothness > 1 ? "smooth" : "rough";
            notes.Add(
                $"The smoothness is on its boundary, {parameters.Smoothness:G3}: the data favour a field as {extreme} "
                + "as the search allows. The other estimates stand, with the smoothness fixed there.");
        }
    }

    private void CheckNugget()
    {
        if (Layout.AtLower(point, Layout.Nugget))
        {
            string comparison = Data.Family == SglmmFamily.Gaussian ? "" : ", and equal those without -Nugget";
            notes.Add("The nugget is on its boundary, zero: the field accounts for all the variation between rows. "
                + $"The other estimates stand{comparison}.");
        }
        else if (Layout.Nugget >= 0 && HasOneTrialPerRow)
        {
            failures.Add(
                "A nugget cannot be estimated from rows of one trial each, as a single outcome shows no extra "
                + "variation. Leave out -Nugget, or pool each place's rows into one with -Trials.");
        }
    }
}
