name: wrapping-is-enough

claim:
  group: Scale
  statement: >-
    Handing a blocking call to a pool and awaiting the result saves as many threads in all as an API that is async
    all the way down.
  headline: true
  dotnet: await Task.Run(() => HttpClient.Send(…)), against await HttpClient.SendAsync.
  conditions: >-
    200 calls are in flight. The wrapper has a minimum of 1,000 threads, so the slow growth of the pool does not
    hold it back, and the evidence is its threads.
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

backends:
  slow: { latency: 500ms }
workload:
  call: slow
services:
  async: { model: dotnet-async }
  wrapper: { model: dotnet-task-run, min_threads: 1000 }
load: { rates: [400], arrivals: even, duration: 2s, timeout: 10s, warmup: 2s }
repeats: 3
