name: connection-limit

claim:
  group: Scale
  statement: A cap on a client's connections slows async calls just as it slows blocking ones.
  dotnet: A limit on the connections of SocketsHttpHandler, under Task.WhenAll and under a thread for each call.
  conditions: >-
    One request at a time starts 100 calls of 100 ms together, over HTTP/1.1, where a connection carries one call at
    a time. A protocol that multiplexes is not covered.
  by_construction: Our own semaphore makes the queue on both sides, so MaxConnectionsPerServer itself never binds.
  criterion:
    - says: Over 10 connections, async takes the same time as blocking code, within 10%.
      check: { metric: mean, of: async-capped, over: blocking-capped, above: 0.9, below: 1.1 }
    - says: The cap makes the async request at least three times as long.
      check: { metric: mean, of: async-capped, over: async-free, above: 3 }
  control:
    - says: With no cap, the 100 calls take less than three calls' time.
      check: { metric: mean, of: async-free, below: 300ms }
  chart: mean

backends:
  slow: { latency: 100ms }
workload:
  parallel:
    - { call: slow, times: 100 }
services:
  blocking-capped: { model: dotnet-blocking, connections: 10 }
  async-capped: { model: dotnet-async, connections: 10 }
  async-free: { model: dotnet-async }
load: { users: [1], think: 50ms, duration: 3s, timeout: 10s, warmup: 1s }
repeats: 3
