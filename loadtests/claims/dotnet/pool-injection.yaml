name: pool-injection

claim:
  group: Scale
  title: The ThreadPool only adds a thread or two a second
  statement: A starved ThreadPool adds only a few threads a second, and a higher minimum cures that.
  headline: true
  dotnet: HttpClient.Send in a handler, with the ThreadPool as it comes and after ThreadPool.SetMinThreads.
  conditions: >-
    50 requests a second wait 500 ms each, which needs 25 threads, for the first minute of that load. "A few" means
    under five, in the steepest five seconds. A reply is slow past 1 s. Blocking on a Task makes the pool grow
    faster than this: see sync-over-async.
  criterion:
    - says: The pool does add threads, but never five a second.
      check: { metric: thread_growth, of: as-it-comes, above: 0, below: 5 }
    - says: Meanwhile over 10% of replies are slow.
      check: { metric: slow_share, of: as-it-comes, above: 0.1 }
    - says: With a minimum of 100 threads, under 1% are.
      check: { metric: slow_share, of: minimum-100, below: 0.01 }
  control:
    - says: The load does need more than 20 threads, and the process can have them.
      check: { metric: threads_peak, of: minimum-100, above: 30 }
  beside:
    - says: The longest wait for a reply from the pool as it comes.
      check: { metric: max, of: as-it-comes }
    - says: Its most threads.
      check: { metric: threads_peak, of: as-it-comes }
  chart: slow_share
  advice:
    holds: If handlers must block, raise the minimum of threads before the load comes.
    refuted: Read the chart of threads before you tune the pool, since it did not grow as people say.

backends:
  slow: { latency: 500ms }
workload:
  call: slow
services:
  as-it-comes: { model: dotnet-blocking }
  minimum-100: { model: dotnet-blocking, min_threads: 100 }
load: { rates: [50], arrivals: even, duration: 60s, timeout: 30s, warmup: 2s, slow: 1s }
repeats: 3
