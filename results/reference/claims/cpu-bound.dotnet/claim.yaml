name: cpu-bound

claim:
  group: Scale
  statement: Work that is limited by the CPU gains nothing from being async.
  dotnet: An async handler that only computes, against a synchronous one.
  conditions: >-
    Eight users keep the service saturated with 10 ms of work per request. On a machine that gives the service more
    than eight CPUs, they would not.
  by_construction: Nothing suspends, so both do the same work on the same pool.
  criterion:
    - says: At saturation, async delivers less than 10% more.
      check: { metric: throughput, of: async, over: blocking, below: 1.1 }
  control:
    - says: A handler with a third less work does show as a gain of over 10%.
      check: { metric: throughput, of: less-work, over: blocking, above: 1.1 }
  chart: throughput

workload:
  sequence: [{ compute: 5ms, times: 2 }]
services:
  blocking: { model: dotnet-blocking }
  async: { model: dotnet-async }
  less-work: { model: dotnet-blocking, workload: { sequence: [{ compute: 3.35ms, times: 2 }] } }
load: { users: [8], think: 0ms, duration: 4s, timeout: 10s }
repeats: 4
