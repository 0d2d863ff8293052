name: extra-layer

claim:
  group: Overhead
  statement: Passing a future straight up is a little cheaper than awaiting it and returning a new one, but only a little.
  dotnet: return SomethingAsync(), against return await SomethingAsync().
  conditions: >-
    The Task is pending when it is returned, and layers are not inlined. "Cheaper" means by 10% or more, and "a
    little" means under 100 ns a layer, as on the JVM. The usual 0.1 ms is a margin for a whole request, and a request
    may pass through hundreds of layers. The levels are the number of layers.
  criterion:
    - says: Through one layer, awaiting takes at least 10% longer.
      check: { metric: time, of: rewrap, over: passThrough, at: 1, above: 1.1 }
    - says: That layer costs under 100 ns.
      check: { metric: time, of: rewrap, minus: passThrough, at: 1, below: 100 }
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
    refuted: Read the figure for what a layer costs, and weigh it against your own calls.

benchmark:
  runtime: dotnet
  class: ExtraLayer
  methods: [passThrough, rewrap]
  parameter: depth
  levels: [0, 1]
  warmup: 750ms
  duration: 500ms
repeats: 6
