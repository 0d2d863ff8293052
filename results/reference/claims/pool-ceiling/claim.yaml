name: pool-ceiling

claim:
  group: Scale
  title: Async scales better than blocking code
  statement: When requests mostly wait for I/O, async handlers keep up with a load that swamps a blocking pool.
  headline: true
  jvm: >-
    A handler that returns a CompletableFuture, against a fixed pool of platform threads. Both use Undertow and
    Apache HttpClient.
  conditions: >-
    A call takes 1 s, so the usual pool of 200 threads can serve 200 requests a second, and it is sent 400. The
    obvious reply, a pool that is large enough, is the control. The backend has no limit of its own.
  by_construction: >-
    That a fixed pool stops at its threads divided by the latency is arithmetic. What is measured is that async has
    no such ceiling here, and what the larger pool costs.
  criterion:
    - says: Async delivers more than the pool, by over 10%.
      check: { metric: throughput, of: async, over: pool, above: 1.1 }
    - says: Async carries at least 90% of what is offered.
      check: { metric: throughput, of: async, above: 360 }
  control:
    - says: A pool of 600 ties with async, within 10%, so only its size held the smaller one back.
      check: { metric: throughput, of: large-pool, over: async, above: 0.9, below: 1.1 }
  beside:
    - says: The threads that the large pool uses beyond async's.
      check: { metric: threads_peak, of: large-pool, minus: async }
    - says: Their stacks.
      check: { metric: stacks, of: large-pool, minus: async }
    - says: Its resident memory beyond async's.
      check: { metric: rss, of: large-pool, minus: async }
  chart: throughput
  advice:
    holds: Size a pool for rate times latency, or go async; a pool that is large enough keeps up, and pays in threads.

backends:
  slow: { latency: 1s }
workload:
  call: slow
services:
  pool: { model: pool, threads: 200 }
  large-pool: { model: pool, threads: 600 }
  async: { model: undertow-async }
load: { rates: [400], arrivals: even, duration: 2s, timeout: 10s, warmup: 2s }
repeats: 3
