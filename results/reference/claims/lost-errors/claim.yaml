name: lost-errors

claim:
  group: Failure
  title: Fire and forget hides failures
  statement: Starting work without awaiting it gives a quicker reply and conceals its failures, and watching only for faults overlooks the work that was cancelled.
  jvm: A future that nothing joins, whose outcomes are counted as failed or as cancelled.
  conditions: >-
    A fifth of calls fail, and about a tenth outlast a timeout of 150 ms that cancels them.
    A CompletableFuture's own exceptionally handler would see both.
  by_construction: >-
    Our own detach step drops the outcome, and our own meters count failed and cancelled work apart. The JVM itself
    makes no such division. The real test is the one on .NET.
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
  advice:
    holds: Watch every task that you do not await, for cancellation as well as for faults.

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
