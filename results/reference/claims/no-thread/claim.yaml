name: no-thread

claim:
  group: Scale
  title: There is no thread
  statement: No thread waits on behalf of a request that awaits true async I/O, so a single thread can carry thousands of them.
  jvm: Netty's client on one event loop, which completes through the operating system's selector.
  conditions: >-
    Each call takes 6 s, so the two levels keep about 100 and about 4,000 requests in flight, at a rate
    for which one CPU can start the control's threads.
    Thread counts are of the whole JVM, its own housekeeping threads included.
  criterion:
    - says: Going from about 100 to about 4,000 in flight adds fewer than 10 live threads.
      check: { metric: threads_peak, of: netty, at: 675, minus: { at: 17 }, below: 10 }
    - says: Fewer than 20 are started on the way, so no short-lived threads hide between samples.
      check: { metric: threads_started, of: netty, at: 675, minus: { at: 17 }, below: 20 }
    - says: The one loop does hold thousands at once.
      check: { metric: in_flight_peak, of: netty, at: 675, above: 3000 }
    - says: It answers them within 10% of the backend's own time.
      check: { metric: p50, of: netty, at: 675, below: 6600ms }
  control:
    - says: Where each request does hold a thread, the same count rises by thousands.
      check: { metric: threads_peak, of: thread-per-request, at: 675, minus: { at: 17 }, above: 2000 }
  beside:
    - says: Live heap of the one loop.
      check: { metric: live_heap, of: netty, at: 675 }
    - says: Resident memory with a thread for each request, over that of the one loop.
      check: { metric: rss, of: thread-per-request, over: netty, at: 675 }
  chart: threads_peak
  advice:
    holds: Do not count threads for requests that await true async I/O; count their memory and sockets.

backends:
  slow: { latency: 6s }
workload:
  call: slow
services:
  netty: { model: netty, threads: 1 }
  thread-per-request: { model: thread-per-request }
load: { rates: [17, 675], duration: 2s, timeout: 20s }
repeats: 3
