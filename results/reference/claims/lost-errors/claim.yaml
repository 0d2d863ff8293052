name: lost-errors

claim:
  group: Failure
  statement: Starting work without awaiting it gives a quicker reply and conceals its failures, and watching only for faults overlooks the work that was cancelled.
  dotnet: A discarded Task, watched with ContinueWith and OnlyOnFaulted.
  jvm: A future that nothing joins, whose outcomes are counted as failed or as cancelled.
  conditions: >-
    A fifth of calls fail, and about a tenth outlast a timeout of 150 ms that cancels them. The service
    counts the two apart, as .NET does; a CompletableFuture's own exceptionally handler would see both.
  criterion:
    - says: The reply comes in less than half the time.
      check: { metric: p50, of: detached, over: awaited, below: 0.5, max_failures: 0.5 }
    - says: Clients see fewer than 1% of requests fail.
      check: { metric: failure_share, of: detached, below: 0.01 }
    - says: Yet more than 10% of the detached work fails.
      check: { metric: detached_failed_share, of: detached, above: 0.1 }
    - says: More than 3% besides is cancelled, which a count of faults leaves out.
      check: { metric: detached_cancelled_share, of: detached, above: 0.03 }
  control:
    - says: When the same call is awaited, clients do see it fail.
      check: { metric: failure_share, of: awaited, above: 0.13 }
  chart: failure_share

backends:
  flaky: { latency: { p50: 50ms, p99: 400ms }, errors: 0.2 }
services:
  awaited:
    model: netty
    workload: { timeout: { after: 150ms, do: { call: flaky } } }
  detached:
    model: netty
    workload: { detach: { do: { timeout: { after: 150ms, do: { call: flaky } } } } }
load: { rates: [400], duration: 3s, timeout: 10s }
repeats: 3
