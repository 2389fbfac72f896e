using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;
using BayesPS.Data;
using BayesPS.Engine;
using BayesPS.Engine.Species;

namespace BayesPS.Cmdlets;

/// <summary>One group's sample, counted as its rows stream past. Its size follows the number of species, not of rows.</summary>
internal sealed class SpeciesTally
{
    private readonly Dictionary<string, double> observationsByLabel = new(StringComparer.Ordinal);
    private readonly Dictionary<double, double> speciesByFrequency = [];

    /// <summary>The first bad cell in the group's rows. It is raised in the group's turn, so that the other groups go on.</summary>
    public DataException? Fault { get; set; }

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

    /// <summary>Counts rows that have no missing value.</summary>
    public void Add(Table rows, SpeciesLayout layout)
    {
        double[]? counts = layout.Count is null ? null : rows.Require(layout.Count).ToCounts();
        double[]? frequencies = layout.Frequency is null ? null : rows.Require(layout.Frequency).ToCounts();
        string?[]? labels = layout.Label is null ? null : rows.Require(layout.Label).ToTexts();
        for (int row = 0; row < rows.RowCount; row++)
        {
            double count = counts?[row] ?? 1;
            if (labels is not null)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(observationsByLabel, labels[row]!, out _) += count;
            }
            else
            {
                AddSpecies(frequencies?[row] ?? count, frequencies is null ? 1 : count);
            }
        }
    }

    // A count past the range of a long saturates, and the engine refuses it as too large.
    public FrequencySpectrum ToSpectrum() => Fault is not null ? throw Fault : FrequencySpectrum.FromCounts(
        observationsByLabel.Values.Select(count => new FrequencyCount((long)count, 1))
            .Concat(speciesByFrequency.Select(entry => new FrequencyCount((long)entry.Key, (long)entry.Value))));

    private static double ToCount(object? value, DictionaryEntry entry) =>
        double.TryParse(Text(value), NumberStyles.Float, CultureInfo.InvariantCulture, out double count) && count >= 0 && double.IsInteger(count)
            ? count
            : throw new BayesException(
                "InvalidCount",
                $"-Spectrum, entry {Text(entry.Key)} = {Text(entry.Value)}: '{Text(value)}' is not a count. Give frequency = species in whole numbers from zero, as in @{{ 1 = 40; 2 = 9 }}.");

    private static string? Text(object? value) => Convert.ToString(value is PSObject wrapped ? wrapped.BaseObject : value, CultureInfo.InvariantCulture);

    private void AddSpecies(double frequency, double species) => CollectionsMarshal.GetValueRefOrAddDefault(speciesByFrequency, frequency, out _) += species;
}
