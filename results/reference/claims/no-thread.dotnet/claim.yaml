name: no-thread

claim:
  group: Scale
  statement: >-
    No thread waits on behalf of a request that awaits true async I/O, so a single thread can carry thousands of
    them.
  dotnet: await HttpClient.SendAsync, which completes through the socket engine and not on a waiting thread.
  conditions: >-
    Each call takes 3 s, so about 2,100 requests are in flight. The handler's code all runs on one thread, through a
    SynchronizationContext. The count is of the whole process, with about a dozen threads of the runtime's own and a
    few pool workers that complete the I/O.
  criterion:
    - says: With thousands in flight, the process has fewer than 50 threads.
      check: { metric: threads_peak, of: async, below: 50 }
    - says: It does hold thousands at once.
      check: { metric: in_flight_peak, of: async, above: 2000 }
    - says: It answers them within 10% of the backend's own time.
      check: { metric: p50, of: async, below: 3300ms }
  control:
    - says: Where each request does hold a thread, a tenth as many in flight show in the same count.
      check: { metric: threads_peak, of: blocking, above: 200 }
  chart: threads_peak

backends:
  slow: { latency: 3s }
  quicker: { latency: 300ms }
services:
  async: { model: dotnet-async, context: single-thread, workload: { call: slow } }
  blocking: { model: dotnet-blocking, min_threads: 500, workload: { call: quicker } }
load: { rates: [700], arrivals: even, duration: 2s, timeout: 20s, warmup: 2s }
repeats: 3
