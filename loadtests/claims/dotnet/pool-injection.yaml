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
    Each request waits 500 ms. After 2 s the load jumps from 1 to 80 requests a second, which needs 40 threads, and 5
    s later it falls back. The rest of the 40 s shows the backlog being worked off. "A few" means under five, in the
    steepest five seconds. A reply is slow past 1 s. The handler needs no other pool thread, so the pool's growth is
    all that holds it back. HttpClient.Send does need one: see pool-ceiling.
  criterion:
    - says: The pool does add threads, but under five a second over its steepest five seconds.
      check: { metric: thread_growth, of: as-it-comes, above: 0, below: 5 }
    - says: Meanwhile over 10% of replies are slow.
      check: { metric: slow_share, of: as-it-comes, above: 0.1 }
    - says: With a minimum of 100 threads, under 1% are.
      check: { metric: slow_share, of: minimum-100, below: 0.01 }
  control:
    - says: Below its minimum, the pool does add over five threads a second for this load.
      check: { metric: thread_growth, of: minimum-100, above: 5 }
  beside:
    - says: The longest wait for a reply from the pool as it comes.
      check: { metric: max, of: as-it-comes }
    - says: The time that it takes to recover, once the load has fallen back.
      check: { metric: recovery, of: as-it-comes }
    - says: Its most threads.
      check: { metric: threads_peak, of: as-it-comes }
  chart: slow_share
  advice:
    holds: If handlers must block, raise the minimum of threads before the load comes.
    refuted: Read the chart of threads before you tune the pool, since it did not grow as people say.

workload:
  wait: 500ms
services:
  as-it-comes: { model: dotnet-blocking }
  minimum-100: { model: dotnet-blocking, min_threads: 100 }
load:
  rates: [1]
  surges: { from: 2s, for: 5s, times: 80 }
  arrivals: even
  duration: 40s
  timeout: 30s
  warmup: 2s
  slow: 1s
repeats: 3
