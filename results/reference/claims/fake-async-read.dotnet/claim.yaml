name: fake-async-read

claim:
  group: Scale
  title: ReadAsync is not always async
  statement: A Stream that does not override ReadAsync makes a blocking read on the ThreadPool.
  dotnet: Stream.ReadAsync on a subclass that has only Read, against one that overrides it.
  conditions: >-
    Eight streams are each read once, and a read takes 200 ms. The count is of calls to the blocking Read that ran
    on a ThreadPool thread.
  criterion:
    - says: All eight async reads became blocking reads on the pool.
      check: { metric: blocking_reads_on_pool, of: inherited, above: 7 }
  control:
    - says: With the override, none did.
      check: { metric: blocking_reads_on_pool, of: overridden, below: 1 }
    - says: Those streams were read all the same.
      check: { metric: bytes_read, of: overridden, above: 7 }
  advice:
    holds: Override ReadAsync in your own streams, and check those that you wrap.

probe: { class: FakeAsyncRead, methods: [inherited, overridden] }
repeats: 3
