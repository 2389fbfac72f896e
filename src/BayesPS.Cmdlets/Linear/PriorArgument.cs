using System.Collections;
using BayesPS.Engine.Linear;

namespace BayesPS.Cmdlets;

/// <summary>Reads the hashtable given to <c>-Prior</c>.</summary>
internal static class PriorArgument
{
    public static Dictionary<string, Prior> Read(IDictionary? given)
    {
        Dictionary<string, Prior> priors = [];
        foreach (object key in given?.Keys ?? Array.Empty<object>())
        {
            priors[$"{key}"] = PriorParser.Parse($"{given![key]}", $"{key}");
        }

        return priors;
    }
}
