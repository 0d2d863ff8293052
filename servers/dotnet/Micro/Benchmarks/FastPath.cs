using System.Runtime.CompilerServices;

namespace AsyncBench.Micro.Benchmarks;

/// <summary>What an async signature costs when the answer is already there. No callee is inlined.</summary>
internal static class FastPath
{
    /// <summary>Too large for the runtime's few cached tasks.</summary>
    private static volatile int stored = 41;

    public static Task Plain(int operations, int _)
    {
        for (var i = 0; i < operations; i++)
        {
            stored = Fetch();
        }

        return Task.CompletedTask;
    }

    public static async Task CompletedTask(int operations, int _)
    {
        for (var i = 0; i < operations; i++)
        {
            stored = await FetchAsync();
        }
    }

    public static async Task CompletedValueTask(int operations, int _)
    {
        for (var i = 0; i < operations; i++)
        {
            stored = await FetchValueAsync();
        }
    }

    public static async Task Suspended(int operations, int _)
    {
        for (var i = 0; i < operations; i++)
        {
            stored = await FetchLaterAsync();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Fetch() => stored;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<int> FetchAsync() => stored != 0 ? stored : await FetchLaterAsync();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async ValueTask<int> FetchValueAsync() => stored != 0 ? stored : await FetchLaterAsync();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static async Task<int> FetchLaterAsync()
    {
        await Task.Yield();
        return stored;
    }
}
