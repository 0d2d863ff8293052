name: blocked-loop

claim:
  group: Failure
  statement: A single blocking call on a shared event loop holds up requests that have nothing to do with it.
  headline: true
  dotnet: HttpClient.Send on a SynchronizationContext with one thread, such as a UI thread.
  conditions: >-
    One request in a hundred makes a call of 100 ms, and the others do no work at all. A reply is slow past 50 ms.
    ASP.NET Core has no such context: the figure beside the verdict is for the same blocking call there, with
    threads to spare.
  criterion:
    - says: Over 1% of unrelated requests are slow.
      check: { metric: slow_share, of: blocking-on-context, route: unrelated, above: 0.01 }
  control:
    - says: When the same call is awaited on the context, under 1% are.
      check: { metric: slow_share, of: async-on-context, route: unrelated, below: 0.01 }
  beside:
    - says: The share with no context.
      check: { metric: slow_share, of: blocking-on-pool, route: unrelated }
  chart: slow_share

backends:
  slow: { latency: 100ms }
routes:
  unrelated: { weight: 99, workload: { sequence: [] } }
  rare: { weight: 1, workload: { call: slow } }
services:
  async-on-context: { model: dotnet-async, context: single-thread }
  blocking-on-context: { model: dotnet-blocking, context: single-thread }
  blocking-on-pool: { model: dotnet-blocking, min_threads: 16 }
load: { rates: [400], duration: 8s, timeout: 10s, slow: 50ms }
repeats: 4
