name: monitor-pinning

claim:
  group: Failure
  title: synchronized still pins virtual threads
  statement: A synchronized block around a blocking call still stalls other virtual threads on JDK 25.
  headline: true
  jvm: A blocking HTTP call inside synchronized, on a virtual thread.
  conditions: >-
    This is of JDK 25 and later. The advice dates from JDK 21 to 23, before JEP 491, and those have not been run. One
    request in a hundred holds a monitor through a call of 100 ms, and the others take no lock. A reply is slow past
    50 ms. There is one carrier thread, so that pinning it would stall the rest.
  criterion:
    - says: Over 1% of the requests that take no lock are slow.
      check: { metric: slow_share, of: virtual, route: unrelated, above: 0.01 }
  control:
    - says: Where the same code does hold the only thread, as on an event loop, over 1% are.
      check: { metric: slow_share, of: held-thread, route: unrelated, above: 0.01 }
  chart: slow_share
  advice:
    holds: Use a ReentrantLock around blocking calls on virtual threads.
    refuted: On JDK 25, leave synchronized as it is; JDK 21 to 23, where the advice arose, have not been run.

backends:
  slow: { latency: 100ms }
routes:
  unrelated: { weight: 99, workload: { sequence: [] } }
  locking: { weight: 1, workload: { lock: { kind: monitor, do: { call: slow } } } }
services:
  virtual: { model: virtual, jvm: [-Djdk.virtualThreadScheduler.parallelism=1] }
  held-thread: { model: blocked-loop, threads: 1 }
load: { rates: [400], duration: 8s, timeout: 10s, warmup: 2s, slow: 50ms }
repeats: 4
