using System;
using System.IO;

// Writes simulated directions to a CSV file, a group for each replicate. It shares no code with the module.
public sealed class DirectionSimulation : IDisposable
{
    private const double Degree = Math.PI / 180;

    private readonly Random random;
    private readonly StreamWriter file;

    public DirectionSimulation(string path, int seed)
    {
        random = new Random(seed);
        file = new StreamWriter(path);
        file.WriteLine("Replicate,Dec,Inc,DipDirection,Dip");
    }

    public static double[] Vector(double declination, double inclination)
    {
        double level = Math.Cos(inclination * Degree);
        double down = Math.Sin(inclination * Degree);
        return new[] { level * Math.Cos(declination * Degree), level * Math.Sin(declination * Degree), down };
    }

    public static double Dot(double[] a, double[] b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

    // Fisher directions about declination 0. A stretch above 1 widens the scatter from east to west by that factor.
    public void AddSamples(int replicates, int size, double inclination, double kappa, double stretch, bool reversed)
    {
        for (int row = 0; row < replicates * size; row++)
        {
            Write(row / size, Draw(inclination, kappa, stretch), reversed, 0, 0);
        }
    }

    // Sites of both polarities on two limbs, magnetised when this percentage of the present dip was still to come.
    public void AddFolds(int replicates, int size, double kappa, double percent)
    {
        for (int row = 0; row < replicates * size; row++)
        {
            double dipDirection = 80 + 180 * (row % 2) + 20 * random.NextDouble();
            double dip = 15 + 30 * random.NextDouble();
            double[] tilted = Rotate(Draw(45, kappa, 1), Vector(dipDirection + 90, 0), -dip * percent / 100);
            Write(row / size, tilted, random.NextDouble() < 0.5, dipDirection, dip);
        }
    }

    public void Dispose() => file.Dispose();

    // Rodrigues's formula.
    private static double[] Rotate(double[] vector, double[] axis, double degrees)
    {
        double cosine = Math.Cos(degrees * Degree);
        double sine = Math.Sin(degrees * Degree);
        double[] turned = new double[3];
        for (int i = 0; i < 3; i++)
        {
            double cross = axis[(i + 1) % 3] * vector[(i + 2) % 3] - axis[(i + 2) % 3] * vector[(i + 1) % 3];
            turned[i] = vector[i] * cosine + cross * sine + axis[i] * Dot(axis, vector) * (1 - cosine);
        }

        return turned;
    }

    private double[] Draw(double inclination, double kappa, double stretch)
    {
        double uniform = 1 - random.NextDouble();
        double cosine = 1 + Math.Log(uniform + (1 - uniform) * Math.Exp(-2 * kappa)) / kappa;
        double sine = Math.Sqrt(Math.Max(0, 1 - cosine * cosine));
        double azimuth = 2 * Math.PI * random.NextDouble();
        double[] aboutNorth = { cosine, stretch * sine * Math.Cos(azimuth), sine * Math.Sin(azimuth) };
        return Rotate(aboutNorth, Vector(90, 0), -inclination);
    }

    private void Write(int replicate, double[] vector, bool reversed, double dipDirection, double dip)
    {
        double sign = reversed ? -1 : 1;
        double declination = Math.Atan2(sign * vector[1], sign * vector[0]) / Degree;
        double inclination = Math.Asin(sign * vector[2] / Math.Sqrt(Dot(vector, vector))) / Degree;
        file.WriteLine(FormattableString.Invariant(
            $"{replicate},{declination:F4},{inclination:F4},{dipDirection:F4},{dip:F4}"));
    }
}
