using System;
using System.Linq;

/// <summary>The simulated series of the change-point experiments and benchmark.</summary>
public sealed class ChangeSeries(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Noise of a kind, plus a shift that is added and taken away at evenly spaced changes.</summary>
    public double[] Next(string kind, int count, double shift = 0, int changes = 1)
    {
        double[] values = new double[count];
        double state = Normal();
        for (int step = 0; step < count; step++)
        {
            double correlation = kind == "AR(1) at 0.9" ? 0.9 : 0.5;
            state = (correlation * state) + (Math.Sqrt(1 - (correlation * correlation)) * Normal());
            double noise = kind switch
            {
                "normal" => Normal(),
                "t with 3 df" => Normal() / Math.Sqrt(Enumerable.Range(0, 3).Average(_ => Math.Pow(Normal(), 2))),
                "log-normal" => Math.Exp(Normal()),
                "rounded" => Math.Round(Normal()),
                "AR(1) at 0.5" or "AR(1) at 0.9" => state,
                "5% spikes" => Normal() + (random.NextDouble() < 0.05 ? 30 : 0),
                "spread tripled" => Normal() * (2 * step < count ? 1 : 3),
                "geometric counts" => Math.Floor(-20 * Math.Log(1 - random.NextDouble())),
                "5% failures" => random.NextDouble() < 0.05 ? 1 : 0,
                "trend of 3 SD" => Normal() + (3.0 * step / count),
                "trend of 1 SD" => Normal() + (1.0 * step / count),
                _ => throw new ArgumentException($"There is no kind '{kind}'.", nameof(kind)),
            };
            values[step] = noise + (shift * ((long)step * (changes + 1) / count % 2));
        }

        return values;
    }

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
