name: always-faster

claim:
  group: Scale
  statement: For I/O, async code is faster than blocking code at any load.
  dotnet: await on an async I/O method, against its synchronous twin.
  jvm: A non-blocking call on Netty, against a blocking call on a pool thread.
  conditions: >-
    One call of 20 ms. "Faster" means by 5% or more at the median; a smaller gain does not count.
    A claim about every load falls if it fails at one, so it is tried where the pool has threads to spare.
  criterion:
    - says: At light load, the async median is at least 5% lower.
      check: { metric: p50, of: netty, over: pool, at: 100, below: 0.95 }
  control:
    - says: Once the pool is overloaded, the same experiment does show async ahead.
      check: { metric: throughput, of: netty, over: pool, at: 800, above: 1.25 }
  beside:
    - says: The gap between the medians at light load.
      check: { metric: p50, of: netty, minus: pool, at: 100 }
  chart: p50

backends:
  store: { latency: 20ms }
workload:
  call: store
services:
  pool: { model: pool, threads: 10 }
  netty: { model: netty }
load: { rates: [100, 800], duration: 2s, timeout: 10s }
repeats: 4
