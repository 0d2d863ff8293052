using System.Globalization;
using System.Reflection;
using AsyncBench.Micro;

// Runs one case of one claim, and prints each figure as a name and a number. A case is a public static
// method of a class in Benchmarks or Probes.
var cases = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.Namespace is "AsyncBench.Micro.Benchmarks" or "AsyncBench.Micro.Probes" && !type.IsNested)
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .ToDictionary(NameOf);

switch (args)
{
    case ["list"]:
        Console.WriteLine(string.Join('\n', cases.Keys));
        return 0;
    case [var name]:
        await cases[name].CreateDelegate<Func<Task>>()();
        return 0;
    case [var name, var level, var warmupMillis, var durationMillis]:
        new Benchmark(cases[name].CreateDelegate<Benchmark.Batch>(), Whole(level))
            .Measure(TimeSpan.FromMilliseconds(Whole(warmupMillis)), TimeSpan.FromMilliseconds(Whole(durationMillis)));
        return 0;
    default:
        Console.Error.WriteLine("Give list, a probe, or a benchmark with its level, warm-up and duration in ms.");
        return 2;
}

static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

// Such as Benchmarks.FastPath.plain, since claims name methods as Java does.
static string NameOf(MethodInfo method) =>
    $"{method.DeclaringType?.FullName?["AsyncBench.Micro.".Length..]}.{char.ToLowerInvariant(method.Name[0])}{method.Name[1..]}";
