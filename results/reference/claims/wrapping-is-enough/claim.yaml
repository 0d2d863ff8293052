name: wrapping-is-enough

claim:
  group: Scale
  statement: Handing a blocking call to a pool and awaiting the result does as well as an API that is async all the way down.
  dotnet: await Task.Run(() => BlockingCall()).
  jvm: A Netty handler that submits the blocking client's call to an executor, against Netty's own client.
  conditions: >-
    The wrapper's pool has 100 threads and a call takes 200 ms. A pool that may grow trades the
    lower ceiling for more threads, so both are checked.
  criterion:
    - says: Under heavy load the wrapper delivers at least 90% as much.
      check: { metric: throughput, of: async-over-sync, over: netty, at: 1000, above: 0.9 }
    - says: It needs at most half as many threads again.
      check: { metric: threads_peak, of: async-over-sync, over: netty, at: 1000, below: 1.5 }
  control:
    - says: At light load the two deliver the same, within 10%.
      check: { metric: throughput, of: async-over-sync, over: netty, at: 100, above: 0.9, below: 1.1 }
    - says: They also answer in the same time, within 10%.
      check: { metric: p50, of: async-over-sync, over: netty, at: 100, above: 0.9, below: 1.1 }
  chart: throughput

backends:
  slow: { latency: 200ms }
workload:
  call: slow
services:
  netty: { model: netty }
  async-over-sync: { model: async-over-sync, threads: 100 }
load: { rates: [100, 1000], duration: 2s, timeout: 10s }
repeats: 3
