name: fast-path

claim:
  group: Overhead
  statement: An async call that has already completed still costs more than a plain call.
  dotnet: await on an async method that returns Task<int> or ValueTask<int> without suspending, against a plain call.
  conditions: >-
    The callee is not inlined, and its result is not one of the few that the runtime keeps a Task for. The claim is
    only that there is a cost, so there is no margin.
  criterion:
    - says: The completed Task takes longer.
      check: { metric: time, of: completedTask, minus: plain, above: 0 }
    - says: It allocates more.
      check: { metric: allocation, of: completedTask, minus: plain, above: 1 }
    - says: The completed ValueTask takes longer too.
      check: { metric: time, of: completedValueTask, minus: plain, above: 0 }
  control:
    - says: A real suspension takes at least twice as long, so the completed Task did take the fast path.
      check: { metric: time, of: suspended, over: completedTask, above: 2 }
  beside:
    - says: What the ValueTask allocates.
      check: { metric: allocation, of: completedValueTask }
  chart: time
  advice:
    holds: The cost is nanoseconds; in a hot loop, return a ValueTask to spare the allocation.

benchmark:
  runtime: dotnet
  class: FastPath
  methods: [plain, completedTask, completedValueTask, suspended]
  warmup: 750ms
  duration: 500ms
repeats: 5
