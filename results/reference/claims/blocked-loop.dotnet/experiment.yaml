name: blocked-loop
question: ''
backends:
  slow:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
routes:
  unrelated:
    weight: 99
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  rare:
    weight: 1
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
services:
  async-on-context:
    model: dotnet-async
    context: single_thread
  blocking-on-context:
    model: dotnet-blocking
    context: single_thread
  blocking-on-pool:
    model: dotnet-blocking
    min_threads: 16
load:
  rates:
  - 400
  arrivals: poisson
  duration: 8s
  timeout: 10s
  warmup: 1s
  slow: 50ms
repeats: 4
seed: 1
expect: []
