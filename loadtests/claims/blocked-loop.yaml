name: blocked-loop

claim:
  group: Failure
  title: Never block the event loop
  statement: A single blocking call on a shared event loop holds up requests that have nothing to do with it.
  jvm: A blocking HTTP call made on a Netty event loop.
  conditions: >-
    One loop. One request in a hundred makes a call of 100 ms, and the others do no work at all.
    With more loops, only the connections that share the blocked one wait.
  criterion:
    - says: The 99th percentile of the unrelated route is more than half the blocking call's time.
      check: { metric: p99, of: blocked-loop, route: unrelated, above: 50ms }
  control:
    - says: When the same call does not block, under 1% of unrelated requests take that long.
      check: { metric: slow_share, of: netty, route: unrelated, below: 0.01 }
  beside:
    - says: The share of unrelated requests that the blocking call holds up for over 50 ms.
      check: { metric: slow_share, of: blocked-loop, route: unrelated }
  chart: slow_share
  advice:
    holds: Keep every blocking call off an event loop or a UI thread.

backends:
  slow: { latency: 100ms }
routes:
  unrelated: { weight: 99, workload: { sequence: [] } }
  rare: { weight: 1, workload: { call: slow } }
services:
  netty: { model: netty, threads: 1 }
  blocked-loop: { model: blocked-loop, threads: 1 }
load: { rates: [400], duration: 5s, timeout: 10s, slow: 50ms }
repeats: 3
