name: slowest-wins

claim:
  group: Composition
  statement: An async fan-out is as slow as its slowest call, so making n calls makes a slow reply n times as likely.
  dotnet: await Task.WhenAll over n calls.
  jvm: n futures started together and joined.
  conditions: >-
    Calls are independent, and the backend is set so that p = 1% of them take over 500 ms, which is the
    mark for a slow reply. The statement predicts n·p: 10% at width 10 and 100% at width 100, checked
    with a margin of a fifth. Independence predicts 1 − (1 − p)ⁿ: 9.6% and 63.4%.
  criterion:
    - says: At width 100, at least 80% of replies are slow.
      check: { metric: slow_share, of: long-tail, route: hundred, above: 0.8 }
    - says: At width 10, between 8% and 12% are.
      check: { metric: slow_share, of: long-tail, route: ten, above: 0.08, below: 0.12 }
    - says: The median at width 100 is that of the slowest of 100 calls, 572 ms, within a fifth.
      check: { metric: p50, of: long-tail, route: hundred, above: 458ms, below: 686ms }
  control:
    - says: On a backend with no tail, width 100 makes hardly any reply slow.
      check: { metric: slow_share, of: no-tail, route: hundred, below: 0.05 }
    - says: Ten calls in turn are slow more often than ten together, so async is not the cause.
      check: { metric: slow_share, of: long-tail, route: ten-in-turn, minus: { route: ten }, above: 0 }
  beside:
    - says: The measured p, from a single call.
      check: { metric: slow_share, of: long-tail, route: one }
  chart: slow_share

backends:
  tailed: { latency: { p50: 50ms, p99: 500ms } }
  steady: { latency: 50ms }
services:
  long-tail:
    model: netty
    routes:
      one: { weight: 22, workload: { call: tailed } }
      ten: { weight: 5, workload: { parallel: [{ call: tailed, times: 10 }] } }
      hundred: { weight: 2, workload: { parallel: [{ call: tailed, times: 100 }] } }
      ten-in-turn: { weight: 1, workload: { sequence: [{ call: tailed, times: 10 }] } }
  no-tail:
    model: netty
    routes:
      one: { weight: 28, workload: { call: steady } }
      hundred: { weight: 2, workload: { parallel: [{ call: steady, times: 100 }] } }
load: { rates: [300], duration: 9s, timeout: 10s, slow: 500ms }
repeats: 3
