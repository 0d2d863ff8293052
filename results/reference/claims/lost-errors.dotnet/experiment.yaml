name: lost-errors
question: ''
backends:
  flaky:
    type: http
    latency:
      p50: 50ms
      p99: 400ms
    size: 256
    errors: 0.2
    faults: []
services:
  awaited:
    model: dotnet-async
    workload:
      timeout:
        after: 150ms
        then: fail
        do:
          call: flaky
    request:
      method: GET
      path: ''
      headers: {}
  detached:
    model: dotnet-async
    workload:
      detach:
        do:
          timeout:
            after: 150ms
            then: fail
            do:
              call: flaky
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 400
  arrivals: poisson
  duration: 3s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
