name: concurrent-awaits

claim:
  group: Composition
  title: Start the calls first, then await them
  statement: Awaiting independent calls one by one takes the sum of their times; starting them all first takes only the longest.
  jvm: Futures chained with thenCompose, against futures started together and joined.
  conditions: The backend serves any number of calls at once, and connections are not capped. The margin is 10%.
  criterion:
    - says: Three calls of 1 s take three times as long in turn as together.
      check: { metric: mean, of: netty, route: in-turn, over: { route: together }, above: 2.7, below: 3.3 }
    - says: In turn they take their sum.
      check: { metric: mean, of: netty, route: in-turn, above: 2700ms, below: 3300ms }
    - says: Together they take the time of one.
      check: { metric: mean, of: netty, route: together, above: 900ms, below: 1100ms }
    - says: Nested blocks take their longest path, which is 1.5 s.
      check: { metric: mean, of: netty, route: nested, above: 1350ms, below: 1650ms }
    - says: A hundred calls together still take the time of one.
      check: { metric: mean, of: netty, route: hundred, above: 900ms, below: 1100ms }
  control:
    - says: Blocking code gains the same when it forks, so the gain comes from overlap and not from async.
      check: { metric: mean, of: pool, route: in-turn, over: { route: together }, above: 2.7, below: 3.3 }
  chart: mean
  advice:
    holds: Start independent calls together, whether your code is async or blocking.

backends:
  second: { latency: 1s }
  half: { latency: 500ms }
routes:
  in-turn:
    weight: 3
    workload: { sequence: [{ call: second, times: 3 }] }
  together:
    weight: 3
    workload: { parallel: [{ call: second, times: 3 }] }
  nested:
    weight: 3
    workload:
      parallel:
        - call: second
        - sequence:
            - call: half
            - parallel: [{ call: half }, { call: second }]
  hundred:
    weight: 1
    workload: { parallel: [{ call: second, times: 100 }] }
services:
  netty: { model: netty }
  pool: { model: pool }
load: { rates: [50], arrivals: even, duration: 2s, timeout: 10s }
repeats: 3
