name: database-bottleneck

claim:
  group: Scale
  statement: If a single database limits the system, making the web tier async does not raise throughput.
  dotnet: Async ADO.NET or Entity Framework calls to one SQL Server.
  jvm: A non-blocking PostgreSQL driver on Netty, against JDBC on a pool, with equal connection pools.
  conditions: >-
    A real PostgreSQL serves 20 sessions, and each query sleeps 100 ms in the server, so the limit is
    sessions and not the database's CPU or disk. Pipelining is off. A gain under 10% counts as none.
  criterion:
    - says: On the database, async delivers less than 10% more.
      check: { metric: throughput, of: netty-database, over: pool-database, below: 1.1 }
  control:
    - says: With the same delay and no bottleneck behind it, async does deliver more than the same pool.
      check: { metric: throughput, of: netty-unlimited, over: pool-unlimited, above: 1.5 }
    - says: It is the database that holds the blocking service back, and not its threads.
      check: { metric: throughput, of: pool-database, over: pool-unlimited, below: 0.85 }
  chart: throughput

backends:
  database: { type: postgres, latency: 100ms }
  unlimited: { latency: 100ms }
workload:
  call: database
services:
  pool-database: { model: pool, threads: 30, connections: 20 }
  netty-database: { model: netty, connections: 20 }
  pool-unlimited: { model: pool, threads: 30, workload: { call: unlimited } }
  netty-unlimited: { model: netty, workload: { call: unlimited } }
load: { users: [60], think: 0ms, duration: 3s, timeout: 10s }
repeats: 3
