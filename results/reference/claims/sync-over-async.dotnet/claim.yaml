name: sync-over-async

claim:
  group: Failure
  statement: Blocking a pool thread until async work ends starves that pool, and may deadlock it.
  dotnet: >-
    Blocking on the result of HttpClient.SendAsync, on Kestrel and on a SynchronizationContext with one thread, with
    and without ConfigureAwait(false).
  conditions: >-
    On Kestrel, a load of 200 requests a second starts suddenly and each waits 500 ms, and the verdict is for the
    first 8 s of that load. The pool goes on adding threads, so it may recover later. On the context, the call takes 2
    ms, so that one thread would be enough. A reply later than 2 s counts as failed.
  criterion:
    - says: On Kestrel, the pool starves and over 10% of requests fail.
      check: { metric: failure_share, of: result, above: 0.1 }
    - says: On the context it deadlocks, and over 90% fail.
      check: { metric: failure_share, of: on-context, above: 0.9 }
  control:
    - says: With ConfigureAwait(false), the same context fails under 5%.
      check: { metric: failure_share, of: configure-await-false, below: 0.05 }
    - says: So does Kestrel when the call is awaited.
      check: { metric: failure_share, of: async, below: 0.05 }
  beside:
    - says: How fast the pool adds threads for blocked Tasks.
      check: { metric: thread_growth, of: result }
  chart: failure_share
  advice:
    refuted: Do not block on a context; on Kestrel, read the checks for how far the pool coped.
  differs: >-
    A JVM pool of a fixed size stays deadlocked. Kestrel has no context and its pool grows, so it starves: it still
    finishes a few requests, and this run is too short to show whether it recovers. Only a one-thread context
    deadlocks.

backends:
  slow: { latency: 500ms }
  quick: { latency: 2ms }
workload:
  call: slow
services:
  async: { model: dotnet-async }
  result: { model: dotnet-result }
  on-context: { model: dotnet-result, context: single-thread, workload: { call: quick } }
  configure-await-false:
    model: dotnet-result
    context: single-thread
    continuation: elsewhere
    workload: { call: quick }
load: { rates: [200], arrivals: even, duration: 8s, timeout: 2s, warmup: 1s }
repeats: 3
