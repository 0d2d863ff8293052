name: lost-backpressure

claim:
  group: Overload
  title: Virtual threads remove your back pressure
  statement: Virtual threads remove the protection that a pool gave the backend, and a limit restores it.
  jvm: >-
    Blocking code on a pool of 20 threads, on virtual threads, and on virtual threads behind a limit of 20. All use
    the same libraries.
  conditions: >-
    100 users who never pause share a backend that serves 20 calls at once, in 50 ms each. The figure is a call's
    time at the backend, which every other client of that backend would see too. The users wait as long either way:
    only the place of the queue changes.
  by_construction: >-
    Nothing in a virtual thread limits calls, and a limit of 20 admits 20. The size of the effect follows from our 100
    users and the backend's 20 places. What is measured is that nothing else holds the calls back.
  criterion:
    - says: On virtual threads, a call spends over twice as long at the backend.
      check: { metric: backend_wait, of: virtual, over: pool, above: 2 }
    - says: Behind the limit it spends the same as from the pool, within 10%.
      check: { metric: backend_wait, of: virtual-limited, over: pool, above: 0.9, below: 1.1 }
  control:
    - says: The pool was no bottleneck of its own, and delivers the same as virtual threads within 10%.
      check: { metric: throughput, of: pool, over: virtual, above: 0.9, below: 1.1 }
  chart: backend_wait
  advice:
    holds: When you replace a pool with virtual threads, put a limit in front of each backend.

backends:
  database: { latency: 50ms, capacity: 20 }
workload:
  call: database
services:
  pool: { model: pool, threads: 20 }
  virtual: { model: virtual }
  virtual-limited: { model: virtual, workload: { limit: { max: 20, do: { call: database } } } }
load: { users: [100], think: 0ms, duration: 2s, timeout: 10s, warmup: 2s }
repeats: 3
