name: always-faster

claim:
  group: Scale
  statement: A single request that does I/O is answered sooner by async code than by blocking code.
  dotnet: await HttpClient.SendAsync, against HttpClient.Send.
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

backends:
  store: { latency: 20ms }
  quicker: { latency: 19ms }
routes:
  call: { weight: 3, workload: { call: store } }
  quicker-call: { weight: 1, workload: { call: quicker } }
services:
  blocking: { model: dotnet-blocking, min_threads: 50 }
  async: { model: dotnet-async }
load: { rates: [200], arrivals: even, duration: 2s, timeout: 10s }
repeats: 4
