name: outage

claim:
  group: Failure
  statement: When a dependency hangs, the pages that call it go down with it, and on a shared pool unrelated pages do too.
  dotnet: A call with no timeout or CancellationToken, from a synchronous and from an async handler.
  conditions: >-
    Half of 400 requests a second need a backend that hangs for the whole window. The blocking service has a minimum
    of 100 threads, and needs 80 while all is well. Each thread that the pool adds is taken by another hung call. The
    async service has no limit on its heap, and the figures beside the verdict show its pile growing. The window ends
    before anything runs out; the JVM's form shows that end.
  by_construction: >-
    A page that needs a hung backend cannot answer, and its few replies are to calls made before the hang. What is
    measured is the unrelated page.
  criterion:
    - says: The page that calls it keeps under 10% of its throughput, even in async code.
      check: { metric: throughput, of: async, route: dependent, below: 20 }
    - says: On a shared pool, the unrelated page keeps under 10% too.
      check: { metric: throughput, of: blocking, route: unrelated, below: 20 }
  control:
    - says: With no hang, the same blocking service keeps 90% of the unrelated page.
      check: { metric: throughput, of: blocking-no-hang, route: unrelated, above: 180 }
    - says: With a timeout, async code keeps 90% of the unrelated page.
      check: { metric: throughput, of: async-timeout, route: unrelated, above: 180 }
  beside:
    - says: With no timeout, async code serves this much of the unrelated page, for now.
      check: { metric: throughput, of: async, route: unrelated }
    - says: It holds this many requests by the end.
      check: { metric: in_flight_peak, of: async }
    - says: They take this much more live heap.
      check: { metric: live_heap, of: async, minus: async-timeout }
  chart: throughput
  advice:
    holds: Put a timeout on every call; without one, async code piles up requests for as long as the hang lasts.

backends:
  hung: { latency: 200ms, faults: [{ kind: hang, from: 0s, for: 30s }] }
  healthy: { latency: 200ms }
routes:
  dependent: { workload: { call: hung } }
  unrelated: { workload: { call: healthy } }
services:
  blocking: { model: dotnet-blocking, min_threads: 100 }
  blocking-no-hang:
    model: dotnet-blocking
    min_threads: 100
    routes:
      dependent: { workload: { call: healthy } }
      unrelated: { workload: { call: healthy } }
  async: { model: dotnet-async }
  async-timeout:
    model: dotnet-async
    routes:
      dependent: { workload: { timeout: { after: 500ms, do: { call: hung } } } }
      unrelated: { workload: { call: healthy } }
load: { rates: [400], arrivals: even, duration: 12s, timeout: 13s, warmup: 2s }
repeats: 3
