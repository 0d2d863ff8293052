name: no-io

claim:
  group: Scale
  statement: A handler with no I/O gains nothing from an async signature.
  dotnet: >-
    A handler that returns its reply, against an async one that never suspends. Both run on the ThreadPool thread
    that read the request.
  conditions: >-
    The handler does no work, so nothing hides a gain. "Nothing" means under 0.1 ms at the median. CPU per request
    is shown and not judged, since it varies between trials by more than the margin; fast-path measures the
    signature alone, in nanoseconds.
  by_construction: >-
    A signature costs nanoseconds, so it can hardly save 0.1 ms. What is measured is that nothing else comes with it.
    Both handlers run inside the same async method, which writes the reply.
  criterion:
    - says: The async signature saves less than 0.1 ms.
      check: { metric: p50, of: async, route: empty, minus: synchronous, above: -0.1ms }
  control:
    - says: Work of 0.3 ms does show as more than that margin.
      check: { metric: p50, of: synchronous, route: some-work, minus: { route: empty }, above: 0.1ms }
  beside:
    - says: CPU per request, async over synchronous.
      check: { metric: cpu, of: async, over: synchronous }
  chart: p50

routes:
  empty: { weight: 19, workload: { sequence: [] } }
  some-work: { weight: 1, workload: { compute: 300us } }
services:
  synchronous: { model: dotnet-blocking }
  async: { model: dotnet-async }
load: { rates: [800], arrivals: even, duration: 2s, timeout: 10s }
repeats: 4
