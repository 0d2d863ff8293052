name: fast-path

claim:
  group: Overhead
  title: Async has a cost even when nothing waits
  statement: An async call that has already completed still costs more than a plain call.
  jvm: thenApply and join on CompletableFuture.completedFuture, against a plain call.
  conditions: >-
    The callee is not inlined, as across a large or polymorphic call. The claim is only that there is a cost, so
    there is no margin. The figures beside the verdict show the same code where the compiler can see all of it.
  criterion:
    - says: The completed future takes longer.
      check: { metric: time, of: completed, minus: plain, above: 0 }
    - says: It allocates more.
      check: { metric: allocation, of: completed, minus: plain, above: 1 }
  control:
    - says: A real suspension takes at least five times as long, so the completed future did take the fast path.
      check: { metric: time, of: suspended, over: completed, above: 5 }
  beside:
    - says: The time of the completed future when it is inlined.
      check: { metric: time, of: completedInlined }
    - says: What it allocates then.
      check: { metric: allocation, of: completedInlined }
  chart: time
  advice:
    holds: The cost is nanoseconds, so mind it only in a hot loop.

benchmark:
  class: FastPath
  methods: [plain, completed, completedInlined, suspended]
  warmup: 750ms
  duration: 500ms
repeats: 8
