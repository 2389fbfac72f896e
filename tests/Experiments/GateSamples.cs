using System;
using System.Globalization;
using System.IO;

/// <summary>Writes many pairs of samples as one table, with the columns Pair, Side and Value.</summary>
public static class GateSamples
{
    /// <summary>The second sample of each pair is drawn as the first is, and multiplied by the factor.</summary>
    public static void Write(string path, string kind, int pairs, int first, int second, double factor, int seed)
    {
        var random = new Random(seed);
        using var writer = new StreamWriter(path);
        writer.WriteLine("Pair,Side,Value");
        for (int pair = 0; pair < pairs; pair++)
        {
            for (int row = 0; row < first + second; row++)
            {
                double value = Draw(kind, random) * (row < first ? 1 : factor);
                string side = row < first ? "a" : "b";
                writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{pair},{side},{value:G9}"));
            }
        }
    }

    private static double Draw(string kind, Random random) => kind switch
    {
        "Normal" => 100 + (10 * Normal(random)),
        "Skewed" => Math.Exp(Normal(random)),
        "HeavyTailed" => 1000 + StudentThree(random),
        "Tied" => Math.Round(20 + (0.7 * Normal(random))),
        "TwoTicks" => random.NextDouble() < 0.5 ? 15 : 16,
        "Coin" => random.NextDouble() < 0.5 ? 1 : 0,
        "Rare" => random.NextDouble() < 0.1 ? 1 : 0,
        _ => throw new ArgumentException(kind),
    };

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    private static double StudentThree(Random random)
    {
        double squares = 0;
        for (int term = 0; term < 3; term++)
        {
            squares += Math.Pow(Normal(random), 2);
        }

        return Normal(random) / Math.Sqrt(squares / 3);
    }
}
