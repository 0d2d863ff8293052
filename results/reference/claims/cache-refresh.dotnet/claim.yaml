name: cache-refresh

claim:
  group: Composition
  statement: >-
    A cache that renews its entry inside a request is slow now and then, however rarely it renews; one that renews
    in the background, or ahead of time, never is.
  dotnet: A cached Task renewed by the request that finds it expired, behind that request, or by a Timer.
  conditions: >-
    One entry, already filled, that lasts 1.8 s and takes 200 ms to renew. A reply is slow past 100 ms. Only this one
    lifetime is tried, and "never" means under 0.5%.
  by_construction: >-
    The cache step is our own, and its background and timer forms are written never to make a request wait. What is
    measured is how many requests an inline renewal holds up.
  criterion:
    - says: With inline renewal, more than 1% of replies are slow.
      check: { metric: slow_share, of: async, route: inline, above: 0.01 }
    - says: With background renewal, fewer than 0.5% are.
      check: { metric: slow_share, of: async, route: background, below: 0.005 }
    - says: With a timer, fewer than 0.5% are.
      check: { metric: slow_share, of: async, route: timer, below: 0.005 }
  control:
    - says: An inline cache that never expires is not slow, so renewal is the cause.
      check: { metric: slow_share, of: async, route: no-expiry, below: 0.005 }
  chart: slow_share

backends:
  source: { latency: 200ms }
routes:
  inline: { workload: { cache: { ttl: 1800ms, refresh: inline, do: { call: source } } } }
  background: { workload: { cache: { ttl: 1800ms, refresh: background, do: { call: source } } } }
  timer: { workload: { cache: { ttl: 1800ms, refresh: timer, do: { call: source } } } }
  no-expiry: { workload: { cache: { ttl: 600s, refresh: inline, do: { call: source } } } }
services:
  async: { model: dotnet-async }
load: { rates: [800], arrivals: even, duration: 8s, timeout: 10s, warmup: 2s, slow: 100ms }
repeats: 3
