name: hedging

claim:
  group: Composition
  title: Hedged requests cut the tail cheaply
  statement: A second call, sent once the first has passed the backend's p95, cuts the tail for little more load.
  jvm: A second future started by a timer, of which the first to succeed cancels the other.
  conditions: >-
    The backend has a median of 20 ms, a p95 of 166 ms and a p99 of 400 ms, and capacity to spare. The .NET models
    have no hedge step.
  by_construction: >-
    The backend draws each latency independently, which is the best case for a hedge. One that is slow for all
    callers at once gains nothing from it.
  criterion:
    - says: The hedged p99 is over 10% lower.
      check: { metric: p99, of: async, route: hedged, over: { route: plain }, below: 0.9 }
    - says: It makes under 10% more calls.
      check: { metric: calls_per_request, of: async, route: hedged, below: 1.1 }
  control:
    - says: Without the hedge, the tail is there.
      check: { metric: p99, of: async, route: plain, above: 250ms }
  chart: p99
  advice:
    holds: Hedge calls that are safe to repeat, where slowness strikes one call at a time.

backends:
  tailed: { latency: { p50: 20ms, p99: 400ms } }
routes:
  plain: { workload: { call: tailed } }
  hedged: { workload: { hedge: { after: 166ms, do: { call: tailed } } } }
services:
  async: { model: undertow-async }
load: { rates: [700], duration: 8s, timeout: 20s, warmup: 2s }
repeats: 3
