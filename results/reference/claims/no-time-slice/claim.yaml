name: no-time-slice

claim:
  group: Overload
  title: Virtual threads and event loops do not time-slice
  statement: CPU-heavy requests starve light ones on virtual threads and on event loops, and not on platform threads.
  jvm: >-
    The same computation on a virtual thread, on an I/O thread, and on a pool thread that the kernel preempts. All
    use Undertow.
  conditions: >-
    One request in a hundred computes for 100 ms, which takes 40% of one CPU, and the others do no work. A reply is
    slow past 50 ms. There is one carrier thread and one event loop. With more carriers, as many heavy requests must
    overlap before virtual threads starve.
  criterion:
    - says: On virtual threads, over 1% of light requests are slow.
      check: { metric: slow_share, of: virtual, route: light, above: 0.01 }
    - says: So they are on an event loop.
      check: { metric: slow_share, of: event-loop, route: light, above: 0.01 }
    - says: On platform threads, under 1% are.
      check: { metric: slow_share, of: pool, route: light, below: 0.01 }
  control:
    - says: The platform threads did the same heavy work.
      check: { metric: mean, of: pool, route: heavy, above: 50ms }
  chart: slow_share
  advice:
    holds: Run long computations on platform threads.

routes:
  light: { weight: 99, workload: { sequence: [] } }
  heavy: { weight: 1, workload: { compute: 100ms } }
services:
  pool: { model: pool }
  virtual: { model: virtual, jvm: [-Djdk.virtualThreadScheduler.parallelism=1] }
  event-loop: { model: undertow-async, threads: 1 }
load: { rates: [400], duration: 8s, timeout: 10s, warmup: 2s, slow: 50ms }
repeats: 4
