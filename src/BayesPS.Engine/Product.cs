using System.Reflection;

namespace BayesPS.Engine;

/// <summary>What reports and saved fits say of the program that wrote them.</summary>
internal static class Product
{
    public static string Version =>
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
