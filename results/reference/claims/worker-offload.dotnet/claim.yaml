name: worker-offload

claim:
  group: Overload
  statement: Moving heavy work off the request's threads keeps other pages fast.
  dotnet: >-
    Work on a SynchronizationContext with one thread, against the same work on a long-running thread, one job at a
    time.
  conditions: >-
    One request in a hundred computes for 100 ms. The background thread shares the same CPU. Handlers run on one
    thread, as in a UI, so that one heavy request can fill it. A ThreadPool with threads to spare is not tried. A
    reply is slow past 50 ms.
  by_construction: >-
    One thread is filled by any heavy request. What is measured is that moving the work helps although it stays on
    the same CPU.
  criterion:
    - says: With the work moved off, under 1% of light requests are slow.
      check: { metric: slow_share, of: offloaded, route: light, below: 0.01 }
  control:
    - says: With the work in the request, over 1% are.
      check: { metric: slow_share, of: in-request, route: light, above: 0.01 }
  beside:
    - says: The heavy request is answered before its work is done, in this time.
      check: { metric: mean, of: offloaded, route: heavy }
  chart: slow_share

routes:
  light: { weight: 99, workload: { sequence: [] } }
  heavy: { weight: 1, workload: { compute: 100ms } }
services:
  in-request: { model: dotnet-blocking, context: single-thread }
  offloaded:
    model: dotnet-blocking
    context: single-thread
    routes:
      light: { weight: 99, workload: { sequence: [] } }
      heavy: { weight: 1, workload: { detach: { do: { limit: { max: 1, do: { compute: 100ms } } } } } }
load: { rates: [400], duration: 8s, timeout: 10s, slow: 50ms }
repeats: 4
