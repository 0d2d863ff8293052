name: pool-ceiling

claim:
  group: Scale
  statement: When requests mostly wait for I/O, async handlers keep up with a load that swamps a blocking pool.
  dotnet: An async controller action, against a synchronous one on the thread pool.
  jvm: Handlers that return a CompletableFuture, on Undertow and on Netty, against a fixed pool of platform threads.
  conditions: >-
    The pool has 100 threads and a call takes 200 ms, so its ceiling is 500 requests a second.
    A larger pool has a higher ceiling. The backend has no limit of its own.
  criterion:
    - says: Past the pool's ceiling, async on the same server delivers at least half as much again.
      check: { metric: throughput, of: undertow-async, over: pool, at: 1000, above: 1.5 }
    - says: So does Netty.
      check: { metric: throughput, of: netty, over: pool, at: 1000, above: 1.5 }
    - says: Async carries at least 90% of what is offered.
      check: { metric: throughput, of: undertow-async, at: 1000, above: 900 }
  control:
    - says: Under the ceiling, async on the same server ties with the pool, within 10%.
      check: { metric: throughput, of: undertow-async, over: pool, at: 250, above: 0.9, below: 1.1 }
    - says: So does Netty.
      check: { metric: throughput, of: netty, over: pool, at: 250, above: 0.9, below: 1.1 }
  chart: throughput

backends:
  slow: { latency: 200ms }
workload:
  call: slow
services:
  pool: { model: pool, threads: 100 }
  undertow-async: { model: undertow-async }
  netty: { model: netty }
load: { rates: [250, 1000], duration: 2s, timeout: 10s }
repeats: 3
