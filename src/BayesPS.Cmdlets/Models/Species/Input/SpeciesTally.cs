using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>One group's sample, counted as its rows stream past. It grows with the species, not the rows.</summary>
internal sealed class SpeciesTally
{
    private readonly Dictionary<string, double> countByLabel = new(StringComparer.Ordinal);
    private readonly Dictionary<double, double> speciesByFrequency = [];
    private readonly HashSet<string> units = new(StringComparer.Ordinal);
    private readonly HashSet<(string Label, string Unit)> presences = [];

    /// <summary>
    /// The first bad cell in the group's rows. It is raised in the group's turn, so that others go on.
    /// </summary>
    public DataException? Fault { get; set; }

    /// <summary>The number of sampling units, when the user or a column states it.</summary>
    public double? StatedUnits { get; set; }

    public IEnumerable<string> Labels => countByLabel.Keys;

    /// <summary>Reads <c>@{ frequency = species }</c>.</summary>
    public static SpeciesTally From(IDictionary spectrum)
    {
        var tally = new SpeciesTally();
        foreach (DictionaryEntry entry in spectrum)
        {
            tally.AddSpecies(ToCount(entry.Key, entry), ToCount(entry.Value, entry));
        }

        return tally;
    }

    /// <summary>Adds observations of a species, and says whether its label had come before.</summary>
    public bool Add(string label, double count)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(countByLabel, label, out bool repeated) += count;
        return repeated;
    }

    /// <summary>Adds species that have no label, each seen so many times.</summary>
    public void AddSpecies(double frequency, double species) =>
        CollectionsMarshal.GetValueRefOrAddDefault(speciesByFrequency, frequency, out _) += species;

    /// <summary>Counts a sampling unit, and the species as present in it unless its amount is zero.</summary>
    public void AddPresence(string label, string unit, double amount)
    {
        units.Add(unit);
        if (amount > 0 && presences.Add((label, unit)))
        {
            Add(label, 1);
        }
    }

    public FrequencySpectrum ToSpectrum()
    {
        if (Fault is not null)
        {
            throw Fault;
        }

        // A count past the range of a long saturates, and the engine refuses it as too large.
        var labelled = countByLabel.Values.Select(count => new FrequencyCount((long)count, 1));
        var unlabelled = speciesByFrequency.Select(entry => new FrequencyCount((long)entry.Key, (long)entry.Value));
        return FrequencySpectrum.FromCounts(labelled.Concat(unlabelled));
    }

    /// <summary>The number of sampling units of incidence data.</summary>
    public long CountUnits()
    {
        if (StatedUnits is not { } stated)
        {
            return units.Count;
        }

        if (!double.IsInteger(stated) || stated < Math.Max(1, units.Count))
        {
            throw new BayesException(
                "InvalidUnitCount",
                $"-UnitCount is {stated}. Give a whole number of sampling units, at least {Math.Max(1, units.Count)}.");
        }

        return (long)stated;
    }

    private static double ToCount(object? value, DictionaryEntry entry)
    {
        bool parsed = double.TryParse(Text(value), NumberStyles.Float, CultureInfo.InvariantCulture, out double count);
        if (parsed && count >= 0 && double.IsInteger(count))
        {
            return count;
        }

        throw new BayesException(
            "InvalidCount",
            $"-Spectrum, entry {Text(entry.Key)} = {Text(entry.Value)}: '{Text(value)}' is not a count. "
                + "Give frequency = species in whole numbers from zero, as in @{ 1 = 40; 2 = 9 }.");
    }

    private static string? Text(object? value) =>
        Convert.ToString(PipedRows.Unwrap(value), CultureInfo.InvariantCulture);
}
