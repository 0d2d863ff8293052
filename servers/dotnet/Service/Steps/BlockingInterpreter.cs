using System.Diagnostics;

namespace AsyncBench.Service.Steps;

/// <summary>Holds its thread through every wait. Each method has a twin in <see cref="AsyncInterpreter"/>.</summary>
internal sealed class BlockingInterpreter(SharedState state, Forks forks, Func<BackendClient, Scope, byte[]?> send) : IInterpreter
{
    public ValueTask<byte[]> ServeAsync(Step step, Scope scope) => new(Run(step, scope));

    public Task<byte[]> Start(Step step, Scope scope) => forks.Start(() => Run(step, scope));

    private byte[] Run(Step step, Scope scope)
    {
        scope.ThrowIfCancelled();
        return step switch
        {
            CallStep call => Call(call, scope),
            ComputeStep compute => state.Pace.Compute(compute.Duration),
            WaitStep wait => Wait(wait, scope),
            SequenceStep sequence => Sequence(sequence, scope),
            ParallelStep parallel => Parallel(parallel, scope),
            TimeoutStep timeout => Timeout(timeout, scope),
            RetryStep retry => Retry(retry, scope),
            CacheStep cache => state.Caches[cache.Slot].Get(this).WaitAsync(scope.Token).GetAwaiter().GetResult(),
            LimitStep limit => Limit(limit, scope),
            DetachStep detach => state.Detach(() => Start(detach.Body, scope.Detached())),
            MaybeStep maybe => maybe.RunsFor(scope.Draw) ? Run(maybe.Body, scope) : [],
            _ => throw new UnreachableException(),
        };
    }

    private byte[] Call(CallStep call, Scope scope)
    {
        var backend = state.Backends[call.Backend];
        using var metered = backend.Meters.Begin();
        using var connection = backend.Connections.Enter(backend.ConnectionWait, scope.Token);
        return metered.Answered(send(backend, scope));
    }

    private byte[] Wait(WaitStep wait, Scope scope)
    {
        state.Pace.Sleep(wait.Duration, scope.Token);
        return [];
    }

    private byte[] Sequence(SequenceStep sequence, Scope scope)
    {
        var parts = new byte[sequence.Children.Length][];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = Run(sequence.Children[i], scope);
        }

        return Yields.Join(parts);
    }

    private byte[] Parallel(ParallelStep parallel, Scope scope)
    {
        using var branches = new Branches(parallel, scope);
        Task.WhenAll(branches.Lanes.Select(first => forks.Start(() => Lane(first, branches)))).GetAwaiter().GetResult();
        return branches.Join();
    }

    private byte[] Lane(int branch, Branches branches)
    {
        try
        {
            while (branch < branches.Steps.Length)
            {
                branch = branches.Ended(branch, Run(branches.Steps[branch], branches.Scope));
            }
        }
        catch (Exception failure)
        {
            branches.Fail(failure);
        }

        return [];
    }

    private byte[] Timeout(TimeoutStep timeout, Scope scope)
    {
        using var limit = new TimeLimit(timeout, scope);
        try
        {
            return limit.InTime(Run(timeout.Body, limit.Scope));
        }
        catch (Exception) when (limit.Scope.IsCancelled)
        {
            return limit.Expire();
        }
    }

    private byte[] Retry(RetryStep retry, Scope scope)
    {
        state.Retries.Earn(retry);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Run(retry.Body, scope);
            }
            catch (Exception) when (state.Retries.AllowAfter(retry, attempt, scope))
            {
                state.Pace.Sleep(state.Retries.PauseAfter(retry, attempt), scope.Token);
            }
        }
    }

    private byte[] Limit(LimitStep limit, Scope scope)
    {
        using var place = state.Limits[limit.Slot].Enter(limit.LongestWait, scope.Token);
        return Run(limit.Body, scope);
    }
}
