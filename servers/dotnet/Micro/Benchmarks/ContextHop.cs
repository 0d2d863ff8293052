namespace AsyncBench.Micro.Benchmarks;

/// <summary>Where the code after an await resumes: where the task was completed, or on the context that it captured.</summary>
internal static class ContextHop
{
    private static readonly TimeSpan PieceOfOtherWork = TimeSpan.FromMilliseconds(0.5);
    private static readonly SingleThreadContext IdleContext = new();
    private static readonly Lazy<SingleThreadContext> BusyContext = new(() => KeptBusy(new SingleThreadContext()));

    /// <summary>With <c>ConfigureAwait(false)</c>.</summary>
    public static Task Inline(int operations, int _) => Repeat(operations, IdleContext, resumeOnContext: false);

    /// <summary>The score includes the caller's wait for the result, so it overstates a single hop.</summary>
    public static Task Idle(int operations, int _) => Repeat(operations, IdleContext, resumeOnContext: true);

    public static Task Busy(int operations, int _) => Repeat(operations, BusyContext.Value, resumeOnContext: true);

    /// <summary>A loop on the context that goes back through its queue at every turn, so no thread has to be woken.</summary>
    public static Task TightLoop(int operations, int _) => IdleContext.Run(async () =>
    {
        for (var i = 0; i < operations; i++)
        {
            await Task.Yield();
        }

        return operations;
    });

    private static Task Repeat(int operations, SynchronizationContext context, bool resumeOnContext)
    {
        for (var i = 0; i < operations; i++)
        {
            var pending = new TaskCompletionSource();
            SynchronizationContext.SetSynchronizationContext(context);
            var resumed = ResumeAsync(pending.Task, resumeOnContext);
            SynchronizationContext.SetSynchronizationContext(null);
            pending.SetResult();
            resumed.Wait();
        }

        return Task.CompletedTask;
    }

    private static async Task ResumeAsync(Task pending, bool resumeOnContext) => await pending.ConfigureAwait(resumeOnContext);

    private static SingleThreadContext KeptBusy(SingleThreadContext context)
    {
        void Work(object? _)
        {
            var start = System.Diagnostics.Stopwatch.GetTimestamp();
            while (System.Diagnostics.Stopwatch.GetElapsedTime(start) < PieceOfOtherWork)
            {
                Thread.SpinWait(10);
            }

            context.Post(Work, null);
        }

        context.Post(Work, null);
        return context;
    }
}
