name: shed-or-queue

claim:
  group: Overload
  statement: Past capacity, refusing work keeps useful throughput, and queueing it loses that.
  dotnet: SemaphoreSlim.WaitAsync with no wait, against the same with no limit on the wait.
  conditions: >-
    The backend can serve 200 calls a second, and the service gets 400 requests. Clients give up after 1 s, and only
    replies within that are useful. The queue is first in, first out, and the service does not notice that a client
    has left. One that did, or a short burst, would lose less.
  by_construction: >-
    The queue never drops abandoned work, so its figure falls as the window grows. What is measured is how much
    refusing keeps.
  criterion:
    - says: Queueing keeps under half of the backend's capacity useful.
      check: { metric: throughput, of: queue, below: 100 }
    - says: Refusing keeps over 90% of it.
      check: { metric: throughput, of: shed, above: 180 }
  control:
    - says: The service that refuses met the same overload, and turned over 40% away.
      check: { metric: failure_share, of: shed, above: 0.4 }
  chart: throughput

backends:
  database: { latency: 50ms, capacity: 10 }
services:
  queue: { model: dotnet-async, workload: { limit: { max: 20, when_full: queue, do: { call: database } } } }
  shed: { model: dotnet-async, workload: { limit: { max: 20, when_full: reject, do: { call: database } } } }
load: { rates: [400], arrivals: even, duration: 4s, timeout: 1s, warmup: 1s }
repeats: 3
