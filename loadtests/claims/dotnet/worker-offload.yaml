name: worker-offload

claim:
  group: Overload
  statement: Moving heavy work off the request's threads keeps other pages fast.
  dotnet: Work on the request's ThreadPool thread, against the same work on a long-running thread, one job at a time.
  conditions: >-
    One request in a hundred computes for 100 ms. The background thread shares the same CPU. The ThreadPool is as it
    comes, with a minimum of one thread for each CPU. If it has grown spare threads, the control fails, and there
    was nothing to cure. A reply is slow past 50 ms.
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
  in-request: { model: dotnet-blocking }
  offloaded:
    model: dotnet-blocking
    routes:
      light: { weight: 99, workload: { sequence: [] } }
      heavy: { weight: 1, workload: { detach: { do: { limit: { max: 1, do: { compute: 100ms } } } } } }
load: { rates: [400], duration: 4s, timeout: 10s, warmup: 2s, slow: 50ms }
repeats: 3
