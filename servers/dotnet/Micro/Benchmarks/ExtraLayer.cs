using System.Runtime.CompilerServices;

namespace AsyncBench.Micro.Benchmarks;

/// <summary>
/// A pending task handed up through layers, which either return it or await it. It is then completed on the
/// same thread, so no hand-over hides the difference.
/// </summary>
internal static class ExtraLayer
{
    public static Task PassThrough(int operations, int depth) => Repeat(operations, depth, PassedUp);

    public static Task Rewrap(int operations, int depth) => Repeat(operations, depth, Rewrapped);

    private static Task Repeat(int operations, int depth, Func<Task<string>, int, Task<string>> layers)
    {
        for (var i = 0; i < operations; i++)
        {
            var source = new TaskCompletionSource<string>();
            var top = layers(source.Task, depth);
            source.SetResult("answer");
            GC.KeepAlive(top.Result);
        }

        return Task.CompletedTask;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Task<string> PassedUp(Task<string> source, int layers) => layers == 0 ? source : PassedUp(source, layers - 1);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Task<string> Rewrapped(Task<string> source, int layers) => layers == 0 ? source : Awaited(source, layers);

    private static async Task<string> Awaited(Task<string> source, int layers) => await Rewrapped(source, layers - 1);
}
