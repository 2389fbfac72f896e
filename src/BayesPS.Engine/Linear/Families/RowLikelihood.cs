using System.Runtime.CompilerServices;
using BayesPS.Engine.Numerics;

namespace BayesPS.Engine.Linear;

/// <summary>Working responses as padded arrays. The padding has no weight.</summary>
internal sealed class ResponseRows
{
    /// <param name="observations">The rows.</param>
    /// <param name="repeats">How many times each row counts.</param>
    public ResponseRows(IReadOnlyList<Observation> observations, IReadOnlyList<double> repeats)
    {
        Count = observations.Count;
        Values = Padded.Zeros(Count);
        Weights = Padded.Zeros(Count);
        Sizes = Padded.Zeros(Count);
        Array.Fill(Sizes, 1);
        List<(int, double)> censored = [];
        for (int row = 0; row < Count; row++)
        {
            var observation = observations[row];
            Values[row] = observation.Value;
            Sizes[row] = observation.Size;
            if (observation.Censored)
            {
                censored.Add((row, repeats[row]));
            }
            else
            {
                Weights[row] = repeats[row];
            }
        }

        Censored = [.. censored];
        Observed = SpanFunctions.Sum(Weights);
    }

    public int Count { get; }

    public double[] Values { get; }

    public double[] Sizes { get; }

    /// <summary>How many times each row counts; zero for a censored one.</summary>
    public double[] Weights { get; }

    public (int Row, double Repeats)[] Censored { get; }

    /// <summary>The number of uncensored responses that the rows stand for.</summary>
    public double Observed { get; init; }
}

/// <summary>A family's log likelihood over many rows, less its constants. One thread uses an instance.</summary>
internal abstract class RowLikelihood(ResponseRows rows)
{
    protected ResponseRows Rows => rows;

    /// <param name="predictor">Each row's η, padded.</param>
    /// <param name="own">The family's own parameters.</param>
    /// <param name="score">Receives the derivative in each η.</param>
    /// <param name="ownSlopes">Receives the derivative in each own parameter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes)
    {
        double sum = EvaluateObserved(predictor, own, score, ownSlopes);
        foreach (var (row, repeats) in rows.Censored)
        {
            var survival = Survival(rows.Values[row], rows.Sizes[row], predictor[row], own);
            sum += repeats * survival.Log;
            score[row] = repeats * survival.Score;
            for (int k = 0; k < own.Length; k++)
            {
                ownSlopes[k] += repeats * (k == 0 ? survival.FirstSlope : survival.SecondSlope);
            }
        }

        return sum;
    }

    /// <summary>
    /// Each row's information about its η: by default minus the second derivative, and never negative.
    /// </summary>
    public virtual double[] Information(double[] predictor, double[] own)
    {
        double step = 1e-4 * PredictorUnit(own);
        var information = new double[predictor.Length];
        var score = new double[predictor.Length];
        foreach (double shift in (ReadOnlySpan<double>)[step, -step])
        {
            Evaluate(Array.ConvertAll(predictor, value => value + shift), own, score, new double[own.Length]);
            Vectors.AddScaled(-0.5 / shift, score, information);
        }

        return Array.ConvertAll(information, value => value > 0 ? value : 0);
    }

    /// <summary>The distance in η over which a row's score changes.</summary>
    protected virtual double PredictorUnit(double[] own) => 1;

    /// <summary>The uncensored rows' share. It sets every score and slope.</summary>
    protected abstract double EvaluateObserved(
        double[] predictor, ReadOnlySpan<double> own, double[] score, Span<double> ownSlopes);

    protected virtual LogSurvival Survival(double bound, double size, double predictor, ReadOnlySpan<double> own) =>
        throw new NotSupportedException("Only continuous responses can be censored.");
}

/// <summary>log P(response &gt; bound), with its derivatives in η and in the family's own parameters.</summary>
internal readonly record struct LogSurvival(double Log, double Score, double FirstSlope, double SecondSlope = 0);
