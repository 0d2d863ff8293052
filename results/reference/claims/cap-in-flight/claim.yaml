name: cap-in-flight

claim:
  group: Failure
  title: Unbounded async work eats memory
  statement: When its target goes silent, async work with no bound accumulates in memory, and a cap stops it from doing so.
  jvm: Futures started without limit, against a limit that turns away what does not fit.
  conditions: >-
    The backend hangs through a 3 s window of 800 requests a second. The cap is 100 and rejects the rest;
    a cap that queues them would only move the pile. The live heap is taken as the window closes where
    requests have piled up, and otherwise before it opens, so the capped figure leaves out its 100.
  by_construction: A cap of 100 admits 100. What is measured is the heap.
  criterion:
    - says: Without a cap, the live heap ends up more than 3 MB larger than with one.
      check: { metric: live_heap, of: unbounded, minus: capped, above: 3 }
    - says: Without a cap, most of the 2,400 requests sent during the hang are held at once.
      check: { metric: in_flight_peak, of: unbounded, above: 2000 }
    - says: With the cap, fewer than 200 are.
      check: { metric: in_flight_peak, of: capped, below: 200 }
  control:
    - says: The capped service met the same hang, and turned most requests away.
      check: { metric: failure_share, of: capped, above: 0.5 }
  chart: in_flight_peak
  advice:
    holds: Cap the work in flight, and refuse the rest.

backends:
  # The hang outlasts the window, so that the pile is still there when the heap is measured.
  silent: { latency: 10ms, faults: [{ kind: hang, from: 0s, for: 4s }] }
services:
  unbounded: { model: netty, workload: { call: silent } }
  capped:
    model: netty
    workload: { limit: { max: 100, when_full: reject, do: { call: silent } } }
load: { rates: [800], duration: 3s, timeout: 10s }
repeats: 3
