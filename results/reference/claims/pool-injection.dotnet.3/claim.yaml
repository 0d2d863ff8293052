name: pool-injection

claim:
  group: Scale
  title: The ThreadPool only adds a few threads a second
  statement: A starved ThreadPool adds only a few threads a second, and a higher minimum cures that.
  headline: true
  dotnet: >-
    A handler that holds its thread as Thread.Sleep does, with the ThreadPool as it comes and after
    ThreadPool.SetMinThreads.
  conditions: >-
    Each request waits 5 s. .NET counts its pool as starved when no queued work has begun for half a second, and with
    short waits some always has: the pool can then grow more slowly still, or not at all. After 2 s, 40 requests come
    within 5 s, which needs 40 threads. The rest of the 30 s shows them being worked off. "A few" means under five, in
    the steepest five seconds. A reply is slow past 6 s. The handler needs no other pool thread, so the pool's growth
    is all that holds it back. HttpClient.Send does need one: see pool-ceiling.
  criterion:
    - says: The pool does add threads, but under five a second over its steepest five seconds.
      check: { metric: thread_growth, of: as-it-comes, above: 0, below: 5 }
    - says: Meanwhile over 10% of replies are slow.
      check: { metric: slow_share, of: as-it-comes, above: 0.1 }
    - says: With a minimum of 100 threads, none is.
      check: { metric: max, of: minimum-100, below: 6s }
  control:
    - says: Below its minimum, the pool does add over five threads a second for this load.
      check: { metric: thread_growth, of: minimum-100, above: 5 }
  beside:
    - says: The longest wait for a reply from the pool as it comes.
      check: { metric: max, of: as-it-comes }
    - says: Its most threads.
      check: { metric: threads_peak, of: as-it-comes }
  chart: slow_share
  advice:
    holds: If handlers must block, raise the minimum of threads before the load comes.
    refuted: Read the chart of threads before you tune the pool, since it did not grow as people say.

workload:
  wait: 5s
services:
  as-it-comes: { model: dotnet-blocking }
  minimum-100: { model: dotnet-blocking, min_threads: 100 }
load:
  rates: [0.2]
  surges: { from: 2s, for: 5s, times: 40 }
  arrivals: even
  duration: 30s
  timeout: 60s
  warmup: 2s
  slow: 6s
repeats: 3
