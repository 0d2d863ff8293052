name: context-hop

claim:
  group: Overhead
  statement: Going back to the original context after an await is too cheap to notice, unless it happens in a tight loop or the context has other work.
  dotnet: await with the captured SynchronizationContext, against ConfigureAwait(false).
  jvm: thenApplyAsync on an executor with one thread, against thenApply.
  conditions: >-
    "Too cheap to notice" means under 0.1 ms, and "noticeable" means at least twice the cost.
    The busy context always has one piece of other work ahead in its queue. For scale, 35 million
    hops take one second for each 29 ns that a hop in the tight loop costs.
  criterion:
    - says: One hop to an idle context adds less than 0.1 ms.
      check: { metric: time, of: idle, minus: inline, below: 100000 }
    - says: In a tight loop, a turn with a hop takes at least twice as long as one without.
      check: { metric: time, of: tightLoop, over: tightLoopInline, above: 2 }
    - says: A hop to a busy context takes at least twice as long as one to an idle context.
      check: { metric: time, of: busy, over: idle, above: 2 }
  control:
    - says: Beside a socket call of a millisecond, the hop changes the time by less than 10%.
      check: { metric: time, of: ioHop, over: ioInline, above: 0.9, below: 1.1 }
  beside:
    - says: One turn of the tight loop, with its hop.
      check: { metric: time, of: tightLoop }
  chart: time

benchmark:
  class: ContextHop
  methods: [inline, idle, busy, tightLoopInline, tightLoop, ioInline, ioHop]
  warmup: 750ms
  duration: 500ms
repeats: 5
