using System.Text.Json;
using BayesPS.Benchmarks;

var benchmarks = typeof(IEngineBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IEngineBenchmark)))
    .ToDictionary(type => type.Name);

if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out var chosen))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

var benchmark = (IEngineBenchmark)Activator.CreateInstance(chosen)!;
Console.WriteLine(JsonSerializer.Serialize(benchmark.Run(args[1..])));
return 0;
