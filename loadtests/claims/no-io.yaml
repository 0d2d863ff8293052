name: no-io

claim:
  group: Scale
  statement: A handler that does no I/O does best if it stays synchronous.
  dotnet: A plain controller action, against one that returns a Task it never needs.
  jvm: A blocking handler on Undertow's worker pool, against an async handler on the same server.
  conditions: >-
    "Best" means no more than 10% worse in CPU or in median latency. Undertow hands a blocking handler
    to a worker and runs an async one where the request was read, so the comparison includes that
    hand-over. ASP.NET Core runs both kinds on its pool; fast-path measures the cost of the future alone.
  criterion:
    - says: The synchronous handler uses at most 10% more CPU per request.
      check: { metric: cpu, of: pool, over: undertow-async, below: 1.1 }
    - says: Its median latency is at most 10% higher.
      check: { metric: p50, of: pool, over: undertow-async, below: 1.1 }
  control:
    - says: On a route with I/O, the same two models at the same rate put async ahead.
      check: { metric: throughput, of: undertow-async-io, over: pool-io, above: 1.2 }
  beside:
    - says: The gap in CPU per request.
      check: { metric: cpu, of: pool, minus: undertow-async }
    - says: The gap between the medians.
      check: { metric: p50, of: pool, minus: undertow-async }
  chart: cpu

backends:
  slow: { latency: 300ms }
workload:
  sequence: []
services:
  pool: { model: pool }
  undertow-async: { model: undertow-async }
  pool-io: { model: pool, workload: { call: slow } }
  undertow-async-io: { model: undertow-async, workload: { call: slow } }
load: { rates: [1000], duration: 4s, timeout: 10s }
repeats: 6
