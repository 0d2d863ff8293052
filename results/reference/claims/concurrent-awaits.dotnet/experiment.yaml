name: concurrent-awaits
question: ''
backends:
  slow:
    type: http
    latency: 300ms
    size: 256
    errors: 0
    faults: []
routes:
  in-turn:
    weight: 1
    workload:
      sequence:
      - call: slow
        times: 3
    request:
      method: GET
      path: ''
      headers: {}
  together:
    weight: 1
    workload:
      parallel:
      - call: slow
        times: 3
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: dotnet-async
  blocking:
    model: dotnet-blocking
    min_threads: 100
load:
  rates:
  - 40
  arrivals: even
  duration: 2s
  timeout: 10s
  warmup: 1s
repeats: 3
seed: 1
expect: []
