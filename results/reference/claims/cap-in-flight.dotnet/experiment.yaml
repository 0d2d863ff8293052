name: cap-in-flight
question: ''
backends:
  silent:
    type: http
    latency: 10ms
    size: 256
    errors: 0
    faults:
    - kind: hang
      from: 0s
      for: 4s
services:
  unbounded:
    model: dotnet-async
    workload:
      call: silent
    request:
      method: GET
      path: ''
      headers: {}
  capped:
    model: dotnet-async
    workload:
      limit:
        max: 100
        when_full: reject
        do:
          call: silent
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 800
  arrivals: poisson
  duration: 3s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
