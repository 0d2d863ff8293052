name: bursts

claim:
  group: Composition
  statement: A backend sees spikes from an async fan-out, and an even load from code that calls it in turn.
  dotnet: Task.WhenAll over many calls, against a loop that makes them one by one.
  jvm: Ten futures started together, against the same ten chained.
  conditions: >-
    The figure is the peak of calls in flight at the backend over their mean. Requests arrive evenly,
    so any spike comes from the code. The verdict is for a rate at which fan-outs do not overlap.
  criterion:
    - says: The fan-out's peak is more than three times its mean.
      check: { metric: backend_peak_over_mean, of: fan-out, at: 2, above: 3 }
    - says: The sequential peak is less than twice its mean.
      check: { metric: backend_peak_over_mean, of: in-turn, at: 2, below: 2 }
  control:
    - says: When requests overlap, the fan-out is smooth by the same measure.
      check: { metric: backend_peak_over_mean, of: fan-out, at: 150, below: 2 }
  chart: backend_peak_over_mean

backends:
  store: { latency: 100ms }
services:
  in-turn: { model: netty, workload: { sequence: [{ call: store, times: 10 }] } }
  fan-out: { model: netty, workload: { parallel: [{ call: store, times: 10 }] } }
load: { rates: [2, 150], arrivals: even, duration: 2s, timeout: 10s }
repeats: 3
