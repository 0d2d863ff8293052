namespace AsyncBench.Service.Steps;

/// <summary>Decides for all retry steps whether to try again, and when. Any thread may call it.</summary>
internal sealed class Retries(Counter? refusals)
{
    /// <summary>As in <c>RetryTokens.java</c>.</summary>
    private const double MostSaved = 10;

    /// <summary>Ten tenths do not quite add up to one in floating point.</summary>
    private const double Rounding = 1e-9;

    private readonly Lock gate = new();
    private readonly Dictionary<RetryBudget, double> saved = [];
    private Random jitter = new(0);

    /// <summary>A first try earns its share of a retry.</summary>
    public void Earn(RetryStep retry)
    {
        if (retry.Budget is { } budget)
        {
            lock (gate)
            {
                saved[budget] = Math.Min(MostSaved, saved.GetValueOrDefault(budget, MostSaved) + budget.Share);
            }
        }
    }

    public bool AllowAfter(RetryStep retry, int attempt, Scope scope) =>
        attempt < retry.Attempts && !scope.IsCancelled && (retry.Budget is not { } budget || Spend(budget));

    public TimeSpan PauseAfter(RetryStep retry, int attempt)
    {
        var grown = Math.Min(Math.Pow(retry.Growth, attempt - 1), float.MaxValue) * retry.Backoff.Ticks;
        var full = TimeSpan.FromTicks((long)Math.Min(grown, TimeSpan.TicksPerDay));
        lock (gate)
        {
            return retry.Jitter ? full * jitter.NextDouble() : full;
        }
    }

    public void BeginLevel(long seed)
    {
        lock (gate)
        {
            saved.Clear();
            jitter = new Random(seed.GetHashCode());
        }
    }

    private bool Spend(RetryBudget budget)
    {
        lock (gate)
        {
            var left = saved.GetValueOrDefault(budget, MostSaved);
            if (left < 1 - Rounding)
            {
                refusals?.Increment();
                return false;
            }

            saved[budget] = left - 1;
            return true;
        }
    }
}
