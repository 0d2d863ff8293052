name: as-completed

claim:
  group: Composition
  title: Process results as they arrive
  statement: Processing each result the moment it arrives ends earlier than collecting all of them first.
  extends_advice: true
  jvm: A continuation on each future, against one continuation on all of them.
  conditions: >-
    Four calls, each followed by 20 ms of work on one thread, and one request at a time.
    The gain can be no larger than the work that fits into the gaps between results.
  criterion:
    - says: With uneven calls, handling each on arrival is at least 10% sooner.
      check: { metric: mean, of: netty, route: uneven-each, over: { route: uneven-all }, below: 0.9 }
  control:
    - says: With equal calls there are no gaps, and the two tie within 10%.
      check: { metric: mean, of: netty, route: equal-each, over: { route: equal-all }, above: 0.9, below: 1.1 }
  chart: mean
  advice:
    holds: Handle each result on arrival when the calls are uneven and the handling takes time.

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
  netty: { model: netty, threads: 1 }
load: { users: [1], think: 0ms, duration: 8s, timeout: 10s }
repeats: 3
