name: always-faster

claim:
  group: Scale
  title: Async makes a request faster
  statement: A single request that does I/O is answered sooner by async code than by blocking code.
  jvm: A non-blocking call against a blocking one on a pool thread. Both use Undertow and Apache HttpClient.
  conditions: >-
    One call of 20 ms, at a light load for which the blocking side has threads to spare. The difference in time is
    judged, since nearly all of a ratio would be the backend. "Faster" means by 0.1 ms or more at the median.
  criterion:
    - says: The async median is at least 0.1 ms lower.
      check: { metric: p50, of: async, route: call, minus: blocking, below: -0.1ms }
  control:
    - says: A call to a backend that is 1 ms quicker does show as faster.
      check: { metric: p50, of: async, route: quicker-call, minus: { route: call }, below: -0.1ms }
  chart: p50
  advice:
    holds: Weigh the measured gain against your own latency, since async does not shorten the wait for the backend.
    refuted: Do not go async to speed up one request.

backends:
  store: { latency: 20ms }
  quicker: { latency: 19ms }
routes:
  call: { weight: 3, workload: { call: store } }
  quicker-call: { weight: 1, workload: { call: quicker } }
services:
  blocking: { model: pool }
  async: { model: undertow-async }
load: { rates: [200], arrivals: even, duration: 2s, timeout: 10s }
repeats: 4
