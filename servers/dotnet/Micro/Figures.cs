namespace AsyncBench.Micro;

internal static class Figures
{
    /// <summary>Prints at once, since the process may be about to end. A later value of the same name wins.</summary>
    public static void Report(string name, double value) => Console.WriteLine(FormattableString.Invariant($"figure: {name} {value}"));
}
