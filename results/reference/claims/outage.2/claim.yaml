name: outage

claim:
  group: Failure
  title: One hung dependency takes the site down
  statement: When a dependency hangs, the pages that call it go down with it, and on a shared pool unrelated pages do too.
  jvm: A call with no timeout, from a pool of 200 threads and from an async handler, both on Undertow.
  conditions: >-
    Half of 300 requests a second need a backend that hangs for the whole window. While all is well, the pool needs 60
    of its threads. The async services have a heap of 32 MB, so that it fills within the 25 s. With a usual heap,
    sockets may run out first. Their backends take 1 s and not 200 ms, so that the delay which a crash causes in the
    harness stays small beside them. The figures beside the verdict show how async code with no timeout fares.
  by_construction: >-
    A page that needs a hung backend cannot answer, and its few replies are to calls made before the hang. What is
    measured is the unrelated page.
  criterion:
    - says: The page that calls it keeps under 10% of its throughput, even in async code.
      check: { metric: throughput, of: async, route: dependent, below: 15 }
    - says: On a shared pool, the unrelated page keeps under 10% too.
      check: { metric: throughput, of: blocking, route: unrelated, below: 15 }
  control:
    - says: With a timeout, async code in the same heap keeps 90% of the unrelated page.
      check: { metric: throughput, of: async-timeout, route: unrelated, above: 135 }
  beside:
    - says: With no timeout, async code fails this share of the unrelated page over the whole window, since the process ends when its heap fills.
      check: { metric: failure_share, of: async, route: unrelated }
    - says: With a timeout, it holds this many requests at most.
      check: { metric: in_flight_peak, of: async-timeout }
  chart: throughput
  advice:
    holds: >-
      Put a timeout on every call, and keep one dependency from filling a shared pool; async code alone only puts the
      outage off until memory or sockets run out.

backends:
  hung: { latency: 200ms, faults: [{ kind: hang, from: 0s, for: 26s }] }
  healthy: { latency: 200ms }
  slow-hung: { latency: 1s, faults: [{ kind: hang, from: 0s, for: 26s }] }
  slow-healthy: { latency: 1s }
routes:
  dependent: { workload: { call: hung } }
  unrelated: { workload: { call: healthy } }
services:
  blocking: { model: pool }
  async:
    model: undertow-async
    jvm: [-Xmx32m]
    routes:
      dependent: { workload: { call: slow-hung } }
      unrelated: { workload: { call: slow-healthy } }
  async-timeout:
    model: undertow-async
    jvm: [-Xmx32m]
    routes:
      dependent: { workload: { timeout: { after: 1500ms, do: { call: slow-hung } } } }
      unrelated: { workload: { call: slow-healthy } }
load: { rates: [300], arrivals: even, duration: 25s, timeout: 30s, warmup: 2s }
repeats: 3
