name: database-bottleneck

claim:
  group: Scale
  title: Async does not help when the database is the bottleneck
  statement: If a single database limits the system, making the web tier async does not raise throughput.
  jvm: A non-blocking PostgreSQL driver, against JDBC on a pool, both behind Undertow.
  conditions: >-
    A real PostgreSQL in which every query locks the same row for 20 ms. Each service has a connection for every one
    of the 20 users, so they queue in the database and nowhere else. The drivers are different libraries, since none
    has both forms. .NET has no driver without a package, and so no form of this claim.
  by_construction: >-
    The row can serve at most 50 queries a second, whoever asks. What is measured is that the blocking service
    already reaches that.
  criterion:
    - says: Async delivers less than 10% more.
      check: { metric: throughput, of: async, over: pool, below: 1.1 }
  control:
    - says: Without the lock the same pool delivers over three times as much, so the database is the limit.
      check: { metric: throughput, of: pool-no-lock, over: pool, above: 3 }
  beside:
    - says: The wait for a connection, which shows that the pool of them is no limit.
      check: { metric: connection_wait, of: pool }
  chart: throughput
  advice:
    holds: Fix the database first; a web tier that waits more cheaply still waits.

backends:
  locked: { type: postgres, latency: 20ms, hot_row: true }
  unlocked: { type: postgres, latency: 20ms }
workload:
  call: locked
services:
  pool: { model: pool, connections: 40 }
  async: { model: undertow-async, connections: 40 }
  pool-no-lock: { model: pool, connections: 40, workload: { call: unlocked } }
load: { users: [20], think: 0ms, duration: 3s, timeout: 10s, warmup: 2s }
repeats: 3
