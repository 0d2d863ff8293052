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
    20 requests a second wait 500 ms each, which needs 10 threads, for the first 40 s of that load. "A few" means
    under five, in the steepest five seconds. A reply is slow past 1 s. The handler needs no other pool thread, so
    the pool's growth is all that holds it back. HttpClient.Send does need one: see pool-ceiling.
  criterion:
    - says: The pool does add threads, but never five a second.
      check: { metric: thread_growth, of: as-it-comes, above: 0, below: 5 }
    - says: Meanwhile over 10% of replies are slow.
      check: { metric: slow_share, of: as-it-comes, above: 0.1 }
    - says: With a minimum of 100 threads, under 1% are.
      check: { metric: slow_share, of: minimum-100, below: 0.01 }
  control:
    - says: The load does need more threads than the pool starts with, and the process reaches over 20, about a dozen of them the runtime's own.
      check: { metric: threads_peak, of: minimum-100, above: 20 }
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
  wait: 500ms
services:
  as-it-comes: { model: dotnet-blocking }
  minimum-100: { model: dotnet-blocking, min_threads: 100 }
load: { rates: [20], arrivals: even, duration: 40s, timeout: 30s, warmup: 2s, slow: 1s }
repeats: 3
