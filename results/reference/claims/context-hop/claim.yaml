name: context-hop

claim:
  group: Overhead
  title: A hop to an idle context costs time only in bulk
  statement: >-
    Going back to an idle context after an await is too cheap to notice once, but millions of such hops cost
    seconds.
  jvm: thenApplyAsync on an executor with one thread, against thenApply.
  conditions: >-
    There is one yardstick, the time that a hop adds to resuming in place. "Too cheap to notice" means under 0.1 ms.
    The figure that people quote is of 35 million hops to an idle context, and for those to take 2 s each must add
    57 ns. The score includes the caller's wait for the result, so it may be two wake-ups, and that bound is
    doubled. Elapsed time is measured, and not CPU time.
  criterion:
    - says: One hop to an idle context adds under 0.1 ms, and enough that 35 million take 2 s or more.
      check: { metric: time, of: idle, minus: inline, above: 114, below: 100000 }
  control:
    - says: A hop to a context that is busy with other work adds over 0.1 ms, so the yardstick can be passed.
      check: { metric: time, of: busy, minus: inline, above: 100000 }
  beside:
    - says: A hop in a tight loop, where no thread has to be woken.
      check: { metric: time, of: tightLoop }
  chart: time
  advice:
    holds: Skip the hop in library code and tight loops, but one hop to an idle context costs nothing you would notice.

benchmark:
  class: ContextHop
  methods: [inline, idle, busy, tightLoop]
  warmup: 750ms
  duration: 500ms
repeats: 5
