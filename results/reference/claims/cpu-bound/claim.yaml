name: cpu-bound

claim:
  group: Scale
  title: Async does nothing for CPU-bound work
  statement: Work that is limited by the CPU gains nothing from being async.
  jvm: The same computation in an async handler and on a pool, both on Undertow.
  conditions: >-
    Eight users keep the service saturated with 10 ms of work per request. On a machine that gives the service more
    than eight CPUs, they would not.
  by_construction: >-
    Nothing suspends, so both do the same work on the same CPU. What is measured is that the pool's switching between
    threads costs under 10%.
  criterion:
    - says: At saturation, async delivers less than 10% more.
      check: { metric: throughput, of: async, over: blocking, below: 1.1 }
  control:
    - says: A handler with a third less work does show as a gain of over 10%.
      check: { metric: throughput, of: less-work, over: blocking, above: 1.1 }
  chart: throughput
  advice:
    holds: For work that computes, add CPUs or do less work.

workload:
  compute: 10ms
services:
  blocking: { model: pool }
  async: { model: undertow-async }
  less-work: { model: pool, workload: { compute: 6.7ms } }
load: { users: [8], think: 0ms, duration: 4s, timeout: 10s }
repeats: 4
