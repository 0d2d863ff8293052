name: cpu-bound

claim:
  group: Scale
  statement: Work that is limited by the CPU gains nothing from being async.
  dotnet: An async method that only computes.
  jvm: The same computation on Netty's event loops and on a pool.
  conditions: >-
    Both sides have two threads, and eight users keep them saturated with 10 ms of work per request.
    A gain under 15% counts as none, since the speed of a CPU drifts between trials.
  criterion:
    - says: At saturation, async delivers less than 15% more.
      check: { metric: throughput, of: netty-computing, over: pool-computing, below: 1.15 }
  control:
    - says: When the same 10 ms is spent waiting, async delivers at least twice as much.
      check: { metric: throughput, of: netty-waiting, over: pool-waiting, above: 2 }
  chart: throughput

workload:
  compute: 10ms
services:
  pool-computing: { model: pool, threads: 2 }
  netty-computing: { model: netty, threads: 2 }
  pool-waiting: { model: pool, threads: 2, workload: { wait: 10ms } }
  netty-waiting: { model: netty, threads: 2, workload: { wait: 10ms } }
load: { users: [8], think: 0ms, duration: 3s, timeout: 10s }
repeats: 5
