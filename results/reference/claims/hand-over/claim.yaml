name: hand-over

claim:
  group: Overhead
  title: Dispatching to a worker is not free
  statement: Passing a trivial request to a pool costs more than serving it where it was read.
  jvm: Undertow's worker pool, against a handler on its I/O thread.
  conditions: >-
    The handler does no work, so the two changes of thread are all that differs. Kestrel runs every handler on the
    ThreadPool, so .NET has no form of this claim.
  criterion:
    - says: The pool uses over 10% more CPU per request.
      check: { metric: cpu, of: pool, over: in-place, above: 1.1 }
  control:
    - says: Both serve the same load, within 10%.
      check: { metric: throughput, of: pool, over: in-place, above: 0.9, below: 1.1 }
  beside:
    - says: The gap in CPU per request.
      check: { metric: cpu, of: pool, minus: in-place }
    - says: The gap between the medians.
      check: { metric: p50, of: pool, minus: in-place }
  chart: cpu
  advice:
    holds: Answer trivial requests, such as health checks, on the thread that read them if you serve very many.

workload:
  sequence: []
services:
  pool: { model: pool }
  in-place: { model: undertow-async }
load: { rates: [800], duration: 8s, timeout: 10s }
repeats: 5
