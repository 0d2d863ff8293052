name: bursts
question: ''
backends:
  store:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
services:
  in-turn:
    model: dotnet-async
    workload:
      sequence:
      - call: store
        times: 10
    request:
      method: GET
      path: ''
      headers: {}
  fan-out:
    model: dotnet-async
    workload:
      parallel:
      - call: store
        times: 10
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 150
  arrivals: poisson
  duration: 4s
  timeout: 10s
  warmup: 2s
repeats: 4
seed: 1
expect: []
