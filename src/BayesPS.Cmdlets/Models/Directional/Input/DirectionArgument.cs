using BayesPS.Engine;
using BayesPS.Engine.Directional;

namespace BayesPS.Cmdlets;

/// <summary>Reads a direction that was typed as a parameter.</summary>
internal static class DirectionArgument
{
    public static Direction Read(double[] numbers, string parameter)
    {
        try
        {
            return numbers switch
            {
                [var declination, var inclination] => Direction.FromAngles(declination, inclination),
                [var x, var y, var z] => Direction.FromVector(x, y, z),
                _ => throw new BayesException(
                    "InvalidDirection",
                    $"Give two numbers (declination and inclination) or three (X, Y and Z), not {numbers.Length}."),
            };
        }
        catch (BayesException fault)
        {
            throw new BayesException(fault.ErrorId, $"-{parameter}: {fault.Message}");
        }
    }
}
