name: slow-clients

claim:
  group: Overload
  title: Slow clients exhaust a thread pool
  statement: Slow readers of large replies exhaust a pool that writes as a servlet container does, and not an async server.
  jvm: >-
    A pool thread that writes its reply and waits until the socket has taken it, against a write that waits for
    nothing. Both use Undertow.
  conditions: >-
    Each client reads a reply of 512 KB in about a second, with small socket buffers, and 40 come each second. The
    pool has 10 threads, so that few clients are needed; a larger pool takes more of them. No proxy buffers the
    replies.
  by_construction: We chose 10 threads for about 40 readers. What is measured is that a slow reader holds a thread.
  criterion:
    - says: The pool delivers over 10% less than the async server.
      check: { metric: throughput, of: pool, over: async, below: 0.9 }
    - says: The async server delivers 90% of what is offered.
      check: { metric: throughput, of: async, above: 36 }
  control:
    - says: With replies that fit the socket buffers, the same pool delivers 90% to the same clients.
      check: { metric: throughput, of: pool-small-replies, above: 36 }
  chart: throughput
  advice:
    holds: Put a buffering proxy in front of a blocking server that sends large replies.

backends:
  large: { latency: 10ms, size: 512KB }
  small: { latency: 10ms, size: 4KB }
workload:
  call: large
services:
  pool: { model: pool, threads: 10 }
  async: { model: undertow-async }
  pool-small-replies: { model: pool, threads: 10, workload: { call: small } }
load: { rates: [40], arrivals: even, duration: 3s, timeout: 3s, warmup: 1s, client: { bandwidth: 512KB } }
repeats: 3
