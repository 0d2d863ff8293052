name: concurrent-awaits

claim:
  group: Composition
  statement: >-
    Awaiting independent calls one by one takes the sum of their times; starting them all first takes only the
    longest.
  dotnet: await in a loop, against await Task.WhenAll.
  conditions: The backend serves any number of calls at once, and connections are not capped.
  criterion:
    - says: Three calls of 300 ms take three times as long in turn as together, within 10%.
      check: { metric: mean, of: async, route: in-turn, over: { route: together }, above: 2.7, below: 3.3 }
    - says: Together they take the time of one, within 10%.
      check: { metric: mean, of: async, route: together, above: 270ms, below: 330ms }
  control:
    - says: Blocking code gains the same when it forks, so the gain comes from overlap and not from async.
      check: { metric: mean, of: blocking, route: in-turn, over: { route: together }, above: 2.7, below: 3.3 }
  chart: mean

backends:
  slow: { latency: 300ms }
routes:
  in-turn: { workload: { sequence: [{ call: slow, times: 3 }] } }
  together: { workload: { parallel: [{ call: slow, times: 3 }] } }
services:
  async: { model: dotnet-async }
  blocking: { model: dotnet-blocking, min_threads: 100 }
load: { rates: [40], arrivals: even, duration: 2s, timeout: 10s, warmup: 1s }
repeats: 3
