name: extra-layer

claim:
  group: Overhead
  title: Return the task, do not await it
  statement: Passing a future straight up is a little cheaper than awaiting it and returning a new one, but only a little.
  jvm: Returning the CompletableFuture, against returning its thenApply of the identity.
  conditions: >-
    The future is pending when it is returned, and layers are not inlined. "Cheaper" means by 10% or more, and "a
    little" means under 100 ns a layer. The usual 0.1 ms is a margin for a whole request, and a request may pass
    through hundreds of layers. The levels are the number of layers.
  criterion:
    - says: Through one layer, re-wrapping takes at least 10% longer.
      check: { metric: time, of: rewrap, over: passThrough, at: 1, above: 1.1 }
    - says: That layer costs under 100 ns.
      check: { metric: time, of: rewrap, minus: passThrough, at: 1, below: 100 }
    - says: Through eight layers, re-wrapping takes at least 10% longer.
      check: { metric: time, of: rewrap, over: passThrough, at: 8, above: 1.1 }
    - says: Those layers cost under 800 ns.
      check: { metric: time, of: rewrap, minus: passThrough, at: 8, below: 800 }
  control:
    - says: With no layers the two take the same time, within 10 ns.
      check: { metric: time, of: rewrap, minus: passThrough, at: 0, above: -10, below: 10 }
    - says: They also allocate the same, within a byte.
      check: { metric: allocation, of: rewrap, minus: passThrough, at: 0, above: -1, below: 1 }
  beside:
    - says: What one layer allocates.
      check: { metric: allocation, of: rewrap, minus: passThrough, at: 1 }
  chart: time
  advice:
    holds: Await for clarity, and pass a task straight up only on a hot path.

benchmark:
  class: ExtraLayer
  methods: [passThrough, rewrap]
  parameter: depth
  levels: [0, 1, 8]
  warmup: 750ms
  duration: 500ms
repeats: 5
