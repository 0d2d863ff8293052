name: detach-still-blocks

claim:
  group: Failure
  statement: Work that is started and forgotten keeps its caller waiting up to the point where it first suspends.
  dotnet: Calling an async method and discarding its Task.
  conditions: >-
    Work handed to another thread, as by Task.Run, is not covered. Each request comes after the last one's work has
    ended.
  criterion:
    - says: With 50 ms of computing before the first await, the reply waits for at least four fifths of it.
      check: { metric: mean, of: async, route: compute-first, above: 40ms }
  control:
    - says: With the await first, the reply takes less than half of that computing's time.
      check: { metric: mean, of: async, route: call-first, below: 25ms }
  chart: mean

backends:
  store: { latency: 20ms }
routes:
  compute-first:
    workload: { detach: { do: { sequence: [{ compute: 50ms }, { call: store }] } } }
  call-first:
    workload: { detach: { do: { sequence: [{ call: store }, { compute: 50ms }] } } }
services:
  async: { model: dotnet-async }
load: { users: [1], think: 100ms, duration: 4s, timeout: 10s, warmup: 2s }
repeats: 3
