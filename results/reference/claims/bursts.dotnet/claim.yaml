name: bursts

claim:
  group: Composition
  statement: Under heavy load, an async fan-out hits a backend in spikes that the same calls made in turn do not cause.
  dotnet: Task.WhenAll over ten calls, against a loop that awaits them one by one.
  conditions: >-
    The backend gets 1,500 calls a second either way, from requests that arrive at random and overlap. The figure is
    the peak of calls in flight at the backend over their mean. Both sides are async. Only about 15 fan-outs overlap,
    and the gap narrows as more do. The spikes are the bunching of random arrivals, which a fan-out multiplies, so the
    verdict says nothing of evenly spaced requests.
  criterion:
    - says: The fan-out's peak over mean is more than 10% above that of the same calls in turn.
      check: { metric: backend_peak_over_mean, of: fan-out, over: in-turn, above: 1.1 }
  control:
    - says: Both send the backend the same load, within 10%.
      check: { metric: throughput, of: fan-out, over: in-turn, above: 0.9, below: 1.1 }
  beside:
    - says: The fan-out's peak over its mean.
      check: { metric: backend_peak_over_mean, of: fan-out }
  chart: backend_peak_over_mean

backends:
  store: { latency: 100ms }
services:
  in-turn: { model: dotnet-async, workload: { sequence: [{ call: store, times: 10 }] } }
  fan-out: { model: dotnet-async, workload: { parallel: [{ call: store, times: 10 }] } }
load: { rates: [150], duration: 4s, timeout: 10s, warmup: 2s }
repeats: 4
