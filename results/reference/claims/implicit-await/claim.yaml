name: implicit-await

claim:
  group: Scale
  title: Virtual threads scale like async code
  statement: >-
    Blocking code on virtual threads scales as async code does, in capacity and in memory for each request in
    flight.
  jvm: Blocking code on virtual threads, against futures. Both use Undertow and Apache HttpClient.
  conditions: >-
    1,000 users who never pause keep the service's CPU full, so throughput is its capacity, and both sides hold the
    same 1,000 requests. Each request makes 20 calls in turn, so that the service gives out before the load generator
    does. The margin is a factor of 1.5, since the claim is one of scale and not of equal cost. The heap is the whole
    service's, whose fixed part pulls the ratio towards 1: the difference stands beside the verdict. On a machine
    where the service has CPU to spare, the control fails.
  criterion:
    - says: Virtual threads have at least two thirds of async's capacity.
      check: { metric: throughput, of: virtual, over: async, above: 0.667 }
    - says: With the same requests in flight, their live heap is under 1.5 times async's.
      check: { metric: live_heap, of: virtual, over: async, below: 1.5 }
  control:
    - says: Async is at its capacity, under 90% of the 1,667 a second that the users could send.
      check: { metric: throughput, of: async, below: 1500 }
    - says: Virtual threads do hold nearly all of the users' requests at once.
      check: { metric: in_flight_peak, of: virtual, above: 900 }
  beside:
    - says: Live heap beyond async's, for 1,000 requests.
      check: { metric: live_heap, of: virtual, minus: async }
    - says: Direct memory beyond async's.
      check: { metric: direct, of: virtual, minus: async }
    - says: Platform threads beyond async's.
      check: { metric: threads_peak, of: virtual, minus: async }
  chart: throughput
  advice:
    holds: Write plain blocking code on virtual threads, unless a factor of 1.5 in CPU or heap matters to you.
    refuted: Measure your own service before you replace async code with virtual threads.

backends:
  store: { latency: 30ms }
workload:
  sequence: [{ call: store, times: 20 }]
services:
  async: { model: undertow-async }
  virtual: { model: virtual }
load: { users: [1000], think: 0ms, duration: 4s, timeout: 10s }
repeats: 3
