name: retry-storm

claim:
  group: Overload
  statement: Retries keep an outage going after its cause has ended, and a budget for retries stops that.
  dotnet: A loop around an awaited call with a CancellationToken.
  conditions: >-
    The backend can serve 300 calls a second and gets 240, until it hangs for 2 s. Each call is given 500 ms and tried
    twice, with no pause between. The window ends 9 s after the hang, so a storm that would end later is not told from
    one that never does. The retries can at most double the calls, so the verdict is for a backend that cannot serve
    twice its usual load.
  criterion:
    - says: With retries, the service has not recovered 7 s after the hang.
      check: { metric: recovery, of: retries, above: 7s }
    - says: With a budget of 10%, it has.
      check: { metric: recovery, of: budget, below: 7s }
  control:
    - says: With no retries it has too, so they are the cause.
      check: { metric: recovery, of: no-retries, below: 7s }
  beside:
    - says: The calls for each request, with retries.
      check: { metric: calls_per_request, of: retries }
  chart: recovery

backends:
  database: { latency: 50ms, capacity: 15, faults: [{ kind: hang, from: 2s, for: 2s }] }
workload: &one-try
  timeout: { after: 500ms, do: { call: database } }
services:
  no-retries: { model: dotnet-async }
  retries: { model: dotnet-async, workload: { retry: { attempts: 2, do: *one-try } } }
  budget: { model: dotnet-async, workload: { retry: { attempts: 2, budget: 10%, do: *one-try } } }
load: { rates: [240], arrivals: even, duration: 13s, timeout: 10s, warmup: 1s }
repeats: 3
