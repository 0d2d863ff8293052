name: pool-ceiling

claim:
  group: Scale
  statement: When requests mostly wait for I/O, async handlers keep up with a load that swamps a blocking pool.
  dotnet: await HttpClient.SendAsync, against HttpClient.Send, on Kestrel with the ThreadPool as it comes.
  conditions: >-
    400 requests a second wait 500 ms each, which needs 200 threads. The window is the first 30 s of that load, since
    the pool grows by itself. The load comes all at once, to the few threads that the warm-up left, and a pool that
    has grown through a long, gradual rise would do better. A reply later than 10 s counts as failed. The service goes
    on working for clients that have left, so the requests that it does finish can all be too late to count.
  criterion:
    - says: The blocking handler delivers over 10% less than async.
      check: { metric: throughput, of: async, minus: blocking, above: 40 }
    - says: Async carries at least 90% of what is offered.
      check: { metric: throughput, of: async, above: 360 }
  control:
    - says: With a minimum of 400 threads it ties with async, within 10%, so only the pool held it back.
      check: { metric: throughput, of: large-minimum, over: async, above: 0.9, below: 1.1 }
  beside:
    - says: What the blocking handler delivers in time.
      check: { metric: throughput, of: blocking }
    - says: The threads that the large minimum uses beyond async's.
      check: { metric: threads_peak, of: large-minimum, minus: async }
    - says: Its resident memory beyond async's.
      check: { metric: rss, of: large-minimum, minus: async }
  chart: throughput
  advice:
    holds: Await I/O in handlers; until you can, set a minimum of threads above rate times latency.
  differs: >-
    A JVM pool starts threads at once, up to its size. .NET's adds them slowly, and HttpClient.Send needs a free pool
    thread to open each connection, so a starved pool delivers less than its threads divided by the latency.

backends:
  slow: { latency: 500ms }
workload:
  call: slow
services:
  blocking: { model: dotnet-blocking }
  large-minimum: { model: dotnet-blocking, min_threads: 400 }
  async: { model: dotnet-async }
load: { rates: [400], arrivals: even, duration: 30s, timeout: 10s, warmup: 2s }
repeats: 3
