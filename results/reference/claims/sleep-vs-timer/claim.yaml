name: sleep-vs-timer

claim:
  group: Failure
  title: Never sleep between retries
  statement: Pausing between retries with a sleep costs throughput, while pausing with a timer takes up no thread.
  jvm: Thread.sleep on a pool thread, against a task scheduled on the event loop.
  conditions: >-
    30% of calls fail, and each is tried up to three times, 500 ms apart. The pool has 50 threads: ample for the
    calls, but not for the pauses. A pool large enough for the pauses too would pay in threads instead. Requests that
    fail three times cost both sides about 3%, so both bounds on throughput are set below the usual 90%.
  by_construction: We chose 50 threads where about 90 are needed. What is measured is that timers need none.
  criterion:
    - says: Sleeping costs the pool at least a fifth of its throughput.
      check: { metric: throughput, of: pool, over: pool-no-errors, below: 0.8 }
    - says: With timers, at least 85% of the throughput remains.
      check: { metric: throughput, of: netty, over: netty-no-errors, above: 0.85 }
    - says: About 80 pauses at a time add fewer than 5 threads.
      check: { metric: threads_peak, of: netty, minus: netty-no-errors, below: 5 }
  control:
    - says: With no errors there are no pauses, and the two tie within 10%.
      check: { metric: throughput, of: pool-no-errors, over: netty-no-errors, above: 0.9, below: 1.1 }
  chart: throughput
  advice:
    holds: Pause with a timer, or count the pauses when you size the pool.

backends:
  flaky: { latency: 10ms, errors: 0.3 }
  sound: { latency: 10ms }
workload:
  retry: { attempts: 3, backoff: 500ms, do: { call: flaky } }
services:
  pool: { model: pool, threads: 50 }
  netty: { model: netty }
  pool-no-errors:
    model: pool
    threads: 50
    workload: { retry: { attempts: 3, backoff: 500ms, do: { call: sound } } }
  netty-no-errors:
    model: netty
    workload: { retry: { attempts: 3, backoff: 500ms, do: { call: sound } } }
load: { rates: [440], duration: 3s, timeout: 10s }
repeats: 3
