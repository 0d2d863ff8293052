name: detach-still-blocks

claim:
  group: Failure
  title: An async method runs synchronously until its first await
  statement: Work that is started and forgotten keeps its caller waiting up to the point where it first suspends.
  jvm: Calling a method that returns a CompletableFuture, and dropping the future.
  conditions: >-
    The work is started by a plain call, which is what detach means in the non-blocking models. Work handed
    to another thread, as by Task.Run, is not covered. Each request comes after the last one's work has ended.
  by_construction: >-
    The JVM has no async methods, and our own detach step is written to start its work on the caller's thread. The
    real test is the one on .NET.
  criterion:
    - says: With 50 ms of computing before the call, the reply waits for at least four fifths of it.
      check: { metric: mean, of: netty, route: compute-first, above: 40ms }
  control:
    - says: With the call first, the reply takes less than half of that computing's time.
      check: { metric: mean, of: netty, route: call-first, below: 25ms }
  chart: mean
  advice:
    holds: Hand work to another thread, or suspend first, if the caller must not wait for its start.

backends:
  store: { latency: 20ms }
routes:
  compute-first:
    workload: { detach: { do: { sequence: [{ compute: 50ms }, { call: store }] } } }
  call-first:
    workload: { detach: { do: { sequence: [{ call: store }, { compute: 50ms }] } } }
services:
  netty: { model: netty, threads: 1 }
load: { users: [1], think: 100ms, duration: 4s, timeout: 10s }
repeats: 3
