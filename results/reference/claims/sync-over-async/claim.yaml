name: sync-over-async

claim:
  group: Failure
  title: Never block on async code
  statement: Blocking a pool thread until async work ends starves that pool, and may deadlock it.
  jvm: CompletableFuture.join on a worker, with the continuation queued to the same workers.
  conditions: >-
    The pools have a fixed size, and the code after the call is queued to the pool that is blocked. Where it
    runs elsewhere, as in the control, blocking only costs a thread.
  by_construction: >-
    Our model queues the code after the call to the pool that is blocked. What is measured is how few requests it
    takes.
  criterion:
    - says: One request is enough to deadlock one thread, so most requests time out.
      check: { metric: failure_share, of: one-thread, at: 1, above: 0.5 }
    - says: With twice as many users as its 16 threads, most requests to the larger pool time out.
      check: { metric: failure_share, of: sixteen, at: 32, above: 0.5 }
  control:
    - says: The larger pool works while it has a thread to spare.
      check: { metric: failure_share, of: sixteen, at: 1, below: 0.05 }
    - says: It works with 32 users if the continuation runs elsewhere.
      check: { metric: failure_share, of: elsewhere, at: 32, below: 0.05 }
    - says: So does a plain blocking pool of the same size.
      check: { metric: failure_share, of: pool, at: 32, below: 0.05 }
  chart: failure_share
  advice:
    holds: Await all the way up; never block a thread that the awaited work needs in order to finish.

backends:
  store: { latency: 20ms }
workload:
  call: store
services:
  pool: { model: pool, threads: 16 }
  one-thread: { model: sync-over-async, threads: 1 }
  sixteen: { model: sync-over-async, threads: 16 }
  elsewhere: { model: sync-over-async, threads: 16, continuation: elsewhere }
load: { users: [1, 32], think: 0ms, duration: 2s, timeout: 400ms }
repeats: 3
