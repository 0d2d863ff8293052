name: as-completed

claim:
  group: Composition
  statement: Processing each result the moment it arrives ends earlier than collecting all of them first.
  extends_advice: true
  dotnet: Task.WhenAll over methods that each await a call and then process it, against Task.WhenAll and then a loop.
  conditions: >-
    Four calls, each followed by 20 ms of work, and one request at a time. The work runs on a context with one
    thread, so that further CPUs give neither side a gain.
  criterion:
    - says: With uneven calls, handling each on arrival is at least 10% sooner.
      check: { metric: mean, of: async, route: uneven-each, over: { route: uneven-all }, below: 0.9 }
  control:
    - says: With equal calls there are no gaps, and the two tie within 10%.
      check: { metric: mean, of: async, route: equal-each, over: { route: equal-all }, above: 0.9, below: 1.1 }
  chart: mean

backends:
  first: { latency: 25ms }
  second: { latency: 50ms }
  third: { latency: 75ms }
  last: { latency: 100ms }
routes:
  uneven-each:
    workload:
      parallel:
        - sequence: [{ call: first }, { compute: 20ms }]
        - sequence: [{ call: second }, { compute: 20ms }]
        - sequence: [{ call: third }, { compute: 20ms }]
        - sequence: [{ call: last }, { compute: 20ms }]
  uneven-all:
    workload:
      sequence:
        - parallel: [{ call: first }, { call: second }, { call: third }, { call: last }]
        - { compute: 20ms, times: 4 }
  equal-each:
    workload:
      parallel:
        - { sequence: [{ call: last }, { compute: 20ms }], times: 4 }
  equal-all:
    workload:
      sequence:
        - parallel: [{ call: last, times: 4 }]
        - { compute: 20ms, times: 4 }
services:
  async: { model: dotnet-async, context: single-thread }
load: { users: [1], think: 0ms, duration: 8s, timeout: 10s, warmup: 2s }
repeats: 3
