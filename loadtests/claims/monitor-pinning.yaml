name: monitor-pinning

claim:
  group: Failure
  title: synchronized pins virtual threads
  statement: A synchronized block around a blocking call stalls other virtual threads.
  headline: true
  jvm: A blocking HTTP call inside synchronized, on a virtual thread.
  conditions: >-
    This is of JDK 25 and later. The advice dates from JDK 21 to 23, before JEP 491, and those have not been run.
    One request in a hundred holds a monitor through a call of 100 ms, and the others take no lock. A reply is slow
    past 50 ms. With more than one CPU, a single pinned carrier would not stall the rest.
  criterion:
    - says: Over 1% of the requests that take no lock are slow.
      check: { metric: slow_share, of: virtual, route: unrelated, above: 0.01 }
  control:
    - says: Where the same code does hold the only thread, as on an event loop, over 1% are.
      check: { metric: slow_share, of: held-thread, route: unrelated, above: 0.01 }
  chart: slow_share
  advice:
    holds: Use a ReentrantLock around blocking calls on virtual threads.
    refuted: On JDK 25, leave synchronized as it is; only those who want the same lock wait for it.

backends:
  slow: { latency: 100ms }
routes:
  unrelated: { weight: 99, workload: { sequence: [] } }
  locking: { weight: 1, workload: { lock: { kind: monitor, do: { call: slow } } } }
services:
  virtual: { model: virtual }
  held-thread: { model: blocked-loop, threads: 1 }
load: { rates: [400], duration: 4s, timeout: 10s, warmup: 2s, slow: 50ms }
repeats: 3
