name: lost-errors

claim:
  group: Failure
  statement: >-
    Starting work without awaiting it gives a quicker reply and conceals its failures, and watching only for faults
    overlooks the work that was cancelled.
  dotnet: >-
    A discarded Task, whose outcome is the runtime's own status: Faulted, which OnlyOnFaulted sees, or Canceled,
    which it does not.
  conditions: A fifth of calls fail, and about a tenth outlast a CancellationToken that is cancelled after 150 ms.
  criterion:
    - says: More than 3% of the detached work ends as Canceled, which a watch for faults leaves out.
      check: { metric: detached_cancelled_share, of: detached, above: 0.03 }
    - says: More than 10% ends as Faulted.
      check: { metric: detached_failed_share, of: detached, above: 0.1 }
    - says: Yet clients see fewer than 1% of requests fail.
      check: { metric: failure_share, of: detached, below: 0.01 }
    - says: The reply comes in less than half the time.
      check: { metric: p50, of: detached, over: awaited, below: 0.5, max_failures: 0.5 }
  control:
    - says: When the same call is awaited, clients do see it fail.
      check: { metric: failure_share, of: awaited, above: 0.13 }
  chart: failure_share

backends:
  flaky: { latency: { p50: 50ms, p99: 400ms }, errors: 0.2 }
services:
  awaited:
    model: dotnet-async
    workload: { timeout: { after: 150ms, do: { call: flaky } } }
  detached:
    model: dotnet-async
    workload: { detach: { do: { timeout: { after: 150ms, do: { call: flaky } } } } }
load: { rates: [400], duration: 3s, timeout: 10s, warmup: 2s }
repeats: 3
