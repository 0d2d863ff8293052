name: slowest-wins

claim:
  group: Composition
  title: A fan-out is as slow as its slowest call
  statement: While slow calls are rare, a fan-out of n calls makes a slow reply about n times as likely.
  jvm: n futures started together and joined.
  conditions: >-
    Calls are independent, and the backend is set so that p = 2% of them take over 382 ms, the mark for a slow
    reply. The margin is a quarter, since a share this small is a noisy count. Independence predicts 1 − (1 − p)ⁿ:
    9.6% for 5 calls, where n·p is 10%, and 63.6% for 50, where n·p is 100%.
  by_construction: >-
    That the risk follows 1 − (1 − p)ⁿ is arithmetic, given independent calls. What is measured is that the fan-out
    adds nothing to it.
  criterion:
    - says: With 5 calls, about 10% of replies are slow, five times the share of one call.
      check: { metric: slow_share, of: async, route: five, above: 0.075, below: 0.125 }
  control:
    - says: On a backend with no tail, the same fan-out makes under 2% of replies slow.
      check: { metric: slow_share, of: async, route: five-no-tail, below: 0.02 }
  beside:
    - says: With 50 calls the rule has ended, and the share is well under the 100% of n·p.
      check: { metric: slow_share, of: async, route: fifty }
  chart: slow_share
  advice:
    holds: Judge a backend by a percentile as rare as your fan-out is wide, and put a timeout on each call.

backends:
  tailed: { latency: { p50: 50ms, p99: 500ms } }
  steady: { latency: 50ms }
routes:
  five: { weight: 50, workload: { parallel: [{ call: tailed, times: 5 }] } }
  fifty: { weight: 1, workload: { parallel: [{ call: tailed, times: 50 }] } }
  five-no-tail: { weight: 9, workload: { parallel: [{ call: steady, times: 5 }] } }
services:
  async: { model: netty }
load: { rates: [300], duration: 7s, timeout: 20s, warmup: 2s, slow: 382ms }
repeats: 4
