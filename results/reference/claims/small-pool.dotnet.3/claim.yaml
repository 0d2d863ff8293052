name: small-pool

claim:
  group: Overload
  statement: On a contended database, a small connection pool beats a large one.
  dotnet: A limit on connections, under async code.
  conditions: >-
    40 users who never pause share one backend, through 2 connections or 40. It stands for a database that thrashes:
    a call takes 5 ms, and 10 ms more for each other call that is being served.
  by_construction: >-
    The contention is a model and not a real database, and was set so that each further call costs more than it
    adds. The verdict shows that a small pool avoids such a loss, and not that your database has one.
  criterion:
    - says: The small pool delivers over 10% more.
      check: { metric: throughput, of: small, over: large, above: 1.1 }
  control:
    - says: On a backend with no contention, the large pool delivers over 10% more.
      check: { metric: throughput, of: large-uncontended, over: small-uncontended, above: 1.1 }
  chart: throughput

backends:
  database: { latency: 5ms, contention: 10ms }
  uncontended: { latency: 100ms }
workload:
  call: database
services:
  large: { model: dotnet-async, connections: 40 }
  small: { model: dotnet-async, connections: 2 }
  large-uncontended: { model: dotnet-async, connections: 40, workload: { call: uncontended } }
  small-uncontended: { model: dotnet-async, connections: 2, workload: { call: uncontended } }
load: { users: [40], think: 0ms, duration: 6s, timeout: 10s, warmup: 1s }
repeats: 4
