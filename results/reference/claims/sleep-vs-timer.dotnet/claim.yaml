name: sleep-vs-timer

claim:
  group: Failure
  statement: Pausing between retries with a sleep costs throughput, while pausing with a timer takes up no thread.
  dotnet: A blocking wait, which holds its thread as Thread.Sleep does, against await Task.Delay.
  conditions: >-
    30% of calls fail, and each is tried up to three times, 500 ms apart, so about 80 pauses are under way. The pool
    has a minimum of 20 threads: ample for the calls, but not for the pauses. The verdict is for the first 10 s. A
    reply later than 3 s counts as failed, so a service that falls behind scores far less than it finishes. The figure
    therefore does not compare with the JVM's, where clients wait for 10 s.
  by_construction: >-
    We chose a minimum of 20 threads where about 90 are needed. What is measured is that the pool does not make up the
    gap in 10 s, and that timers need no threads.
  criterion:
    - says: Sleeping costs the blocking handler over 10% of its throughput.
      check: { metric: throughput, of: blocking, over: async, below: 0.9 }
    - says: With timers, 90% of what is offered is still delivered.
      check: { metric: throughput, of: async, above: 396 }
    - says: Those 80 pauses leave the process under 50 threads.
      check: { metric: threads_peak, of: async, below: 50 }
  control:
    - says: With no errors there are no pauses, and the same blocking handler delivers 90%.
      check: { metric: throughput, of: blocking-no-errors, above: 396 }
  chart: throughput

backends:
  flaky: { latency: 10ms, errors: 0.3 }
  sound: { latency: 10ms }
workload:
  retry: { attempts: 3, backoff: 500ms, do: { call: flaky } }
services:
  blocking: { model: dotnet-blocking, min_threads: 20 }
  async: { model: dotnet-async }
  blocking-no-errors:
    model: dotnet-blocking
    min_threads: 20
    workload: { retry: { attempts: 3, backoff: 500ms, do: { call: sound } } }
load: { rates: [440], arrivals: even, duration: 10s, timeout: 3s, warmup: 2s }
repeats: 3
