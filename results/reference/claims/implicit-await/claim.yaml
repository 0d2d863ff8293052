name: implicit-await

claim:
  group: Scale
  statement: Code that is written as if it blocked can scale as well as async code.
  extends_advice: true
  dotnet: The wish for await without the keyword, as in the runtime's green-thread experiment.
  jvm: Blocking code on virtual threads, against futures on Netty.
  conditions: >-
    About 500 requests in flight, with CPU to spare. The verdict covers throughput, latency and
    platform threads. Memory and CPU are shown as the price, and are not judged.
  criterion:
    - says: Virtual threads deliver the same as Netty, within 10%.
      check: { metric: throughput, of: virtual, over: netty, above: 0.9, below: 1.1 }
    - says: Their 99th percentile is at most 25% higher.
      check: { metric: p99, of: virtual, over: netty, below: 1.25 }
    - says: They need fewer than twice the platform threads.
      check: { metric: threads_peak, of: virtual, over: netty, below: 2 }
  control:
    - says: The same code on a pool of platform threads falls well short.
      check: { metric: throughput, of: pool, over: netty, below: 0.75 }
  beside:
    - says: CPU for each request, over Netty's.
      check: { metric: cpu, of: virtual, over: netty }
    - says: Live heap, over Netty's.
      check: { metric: live_heap, of: virtual, over: netty }
    - says: Resident memory, over Netty's.
      check: { metric: rss, of: virtual, over: netty }
  chart: throughput

backends:
  slow: { latency: 500ms }
workload:
  call: slow
services:
  netty: { model: netty }
  virtual: { model: virtual }
  pool: { model: pool, threads: 250 }
load: { rates: [1000], duration: 2s, timeout: 10s }
repeats: 5
