name: fast-path

claim:
  group: Overhead
  statement: Even when its result is ready, an async call is dearer than a plain call, which costs next to nothing.
  dotnet: await on a Task that has already completed.
  jvm: thenApply and join on CompletableFuture.completedFuture.
  conditions: >-
    The callee is not inlined, as across a large or polymorphic call. The figures beside the verdict
    show the same code where the compiler can see all of it.
  criterion:
    - says: The completed future takes at least 20% longer than the plain call.
      check: { metric: time, of: completed, over: plain, above: 1.2 }
    - says: It allocates at least one object more.
      check: { metric: allocation, of: completed, minus: plain, above: 12 }
    - says: The plain call takes under 20 ns.
      check: { metric: time, of: plain, below: 20 }
  control:
    - says: A real suspension takes at least five times as long, so the completed future did take the fast path.
      check: { metric: time, of: suspended, over: completed, above: 5 }
  beside:
    - says: The time of the completed future when it is inlined.
      check: { metric: time, of: completedInlined }
    - says: What it allocates then.
      check: { metric: allocation, of: completedInlined }
  chart: time

benchmark:
  class: FastPath
  methods: [plain, completed, completedInlined, suspended]
  warmup: 750ms
  duration: 500ms
repeats: 16
