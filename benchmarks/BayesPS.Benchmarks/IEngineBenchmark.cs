namespace BayesPS.Benchmarks;

/// <summary>A measurement that needs the engine's internals. Scripts call it by its class name.</summary>
internal interface IEngineBenchmark
{
    /// <summary>Measures, and returns figures that can be written as JSON.</summary>
    object Run(string[] arguments);
}
