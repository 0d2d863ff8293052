name: hundred-calls

claim:
  group: Scale
  title: Every async call takes a thread
  statement: Async calls use a thread each, or at least threads in step with their number.
  dotnet: >-
    Task.WhenAll over HttpClient.GetAsync, from a cold process, to a server on one thread that answers a second
    after the last call has come.
  conditions: >-
    One sceptic saw 25 threads live and 65 ever started for 100 slow calls. The bound is far kinder to the claim
    than that: one new thread for every five calls. Threads are the operating system's, sampled about every
    millisecond. The ThreadPool may start a thread for each CPU whatever the calls, so the test is of what 400
    further calls add.
  criterion:
    - says: Going from 100 to 500 calls starts at least 80 more threads.
      check: { metric: threads_started, of: fiveHundred, minus: hundred, above: 79 }
  control:
    - says: With a thread for each of 100 blocking calls, the same count sees them all.
      check: { metric: threads_started, of: hundredBlocking, above: 99 }
    - says: All 500 async calls were in flight together, and were answered.
      check: { metric: answered, of: fiveHundred, above: 499 }
  beside:
    - says: Threads started for 100 async calls.
      check: { metric: threads_started, of: hundred }
    - says: The most that were live then, the runtime's own included.
      check: { metric: live_threads, of: hundred }
  advice:
    refuted: Do not budget a thread for each async call.

probe: { class: HundredCalls, methods: [hundred, fiveHundred, hundredBlocking] }
repeats: 3
