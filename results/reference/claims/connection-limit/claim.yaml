name: connection-limit

claim:
  group: Scale
  title: The connection limit throttles async calls too
  statement: A cap on a client's connections slows async calls just as it slows blocking ones.
  jvm: A limit on connections, in front of Netty's client and of Apache HttpClient.
  conditions: >-
    One request at a time starts 100 calls of 100 ms together, over HTTP/1.1, where a connection
    carries one call at a time. A protocol that multiplexes is not covered.
  by_construction: >-
    The same queue of ours holds the calls on both sides, so neither library's own limit is tested.
  criterion:
    - says: Over 10 connections, async takes the same time as blocking code, within 10%.
      check: { metric: mean, of: netty-capped, over: pool-capped, above: 0.9, below: 1.1 }
    - says: The cap makes the async request at least three times as long.
      check: { metric: mean, of: netty-capped, over: netty-free, above: 3 }
  control:
    - says: With no cap, the 100 calls take less than three calls' time.
      check: { metric: mean, of: netty-free, below: 300ms }
  chart: mean
  advice:
    holds: Raise the limit on connections with the concurrency, or async gains nothing.

backends:
  slow: { latency: 100ms }
workload:
  parallel:
    - { call: slow, times: 100 }
services:
  pool-capped: { model: pool, connections: 10 }
  netty-capped: { model: netty, connections: 10 }
  netty-free: { model: netty }
load: { users: [1], think: 50ms, duration: 3s, timeout: 10s }
repeats: 3
