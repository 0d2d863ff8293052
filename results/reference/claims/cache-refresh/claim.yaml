name: cache-refresh

claim:
  group: Composition
  title: Refresh the cache in the background
  statement: A cache that renews its entry inside a request is slow now and then, however rarely it renews; one that renews in the background, or ahead of time, never is.
  jvm: A cached future renewed by the request that finds it expired, behind that request, or by a timer.
  conditions: >-
    One entry, already filled, that lasts 1.8 s and takes 200 ms to renew. A reply is slow past 100 ms. Slow replies
    are counted, since a percentile misses whatever is rarer than its own tail. Only this one lifetime is tried, and
    "never" means under 0.5%.
  by_construction: >-
    The cache step is our own, and its background and timer forms are written never to make a request wait. What is
    measured is how many requests an inline renewal holds up.
  criterion:
    - says: With inline renewal, more than 1% of replies are slow.
      check: { metric: slow_share, of: inline, above: 0.01 }
    - says: With background renewal, fewer than 0.5% are.
      check: { metric: slow_share, of: background, below: 0.005 }
    - says: With a timer, fewer than 0.5% are.
      check: { metric: slow_share, of: timer, below: 0.005 }
  control:
    - says: An inline cache that never expires is not slow, so renewal is the cause.
      check: { metric: slow_share, of: no-expiry, below: 0.005 }
  beside:
    - says: The inline cache's 90th percentile, which misses the slow replies.
      check: { metric: p90, of: inline }
    - says: The oldest value served with inline renewal.
      check: { metric: staleness, of: inline }
    - says: The oldest with background renewal.
      check: { metric: staleness, of: background }
    - says: The oldest with a timer.
      check: { metric: staleness, of: timer }
  chart: slow_share
  advice:
    holds: Renew a cached value behind the request or on a timer, if a slightly older one will do.

backends:
  source: { latency: 200ms }
services:
  inline:
    model: netty
    workload: { cache: { ttl: 1800ms, refresh: inline, do: { call: source } } }
  background:
    model: netty
    workload: { cache: { ttl: 1800ms, refresh: background, do: { call: source } } }
  timer:
    model: netty
    workload: { cache: { ttl: 1800ms, refresh: timer, do: { call: source } } }
  no-expiry:
    model: netty
    workload: { cache: { ttl: 600s, refresh: inline, do: { call: source } } }
load: { rates: [400], arrivals: even, duration: 4s, timeout: 10s, slow: 100ms }
repeats: 3
