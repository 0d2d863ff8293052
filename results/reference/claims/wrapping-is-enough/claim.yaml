name: wrapping-is-enough

claim:
  group: Scale
  title: Wrapping a blocking call in a task makes it async
  statement: >-
    Handing a blocking call to a pool and awaiting the result saves as many threads in all as an API that is async
    all the way down.
  headline: true
  jvm: A Netty handler that submits a blocking client's call to an executor, against Netty's own client.
  conditions: >-
    200 calls are in flight. The wrapper's pool may grow to 100,000 threads, so no size of ours holds it back, and
    the evidence is its threads. The two clients are different libraries, which does not change a count of waiting
    threads.
  by_construction: >-
    200 blocking calls hold 200 threads. The wrapper does free the request's own thread, which is enough for a UI;
    what is counted is the whole process.
  criterion:
    - says: The wrapper needs at most 10% more threads than true async.
      check: { metric: threads_peak, of: wrapper, over: async, below: 1.1 }
    - says: It delivers at least 90% as much.
      check: { metric: throughput, of: wrapper, over: async, above: 0.9 }
  control:
    - says: True async keeps up, so both had the same requests in flight.
      check: { metric: throughput, of: async, above: 360 }
  beside:
    - says: The wrapper's threads beyond those of true async.
      check: { metric: threads_peak, of: wrapper, minus: async }
  chart: threads_peak
  advice:
    refuted: Use a client that is really async; a wrapper only moves the wait to another thread.

backends:
  slow: { latency: 500ms }
workload:
  call: slow
services:
  async: { model: netty }
  wrapper: { model: async-over-sync, threads: 100000 }
load: { rates: [400], arrivals: even, duration: 2s, timeout: 10s, warmup: 2s }
repeats: 3
