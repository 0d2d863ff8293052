name: shed-or-queue
question: ''
backends:
  database:
    type: http
    latency: 50ms
    size: 256
    capacity: 10
    errors: 0
    faults: []
services:
  queue:
    model: dotnet-async
    workload:
      limit:
        max: 20
        when_full: queue
        do:
          call: database
    request:
      method: GET
      path: ''
      headers: {}
  shed:
    model: dotnet-async
    workload:
      limit:
        max: 20
        when_full: reject
        do:
          call: database
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 400
  arrivals: even
  duration: 4s
  timeout: 1s
  warmup: 1s
repeats: 3
seed: 1
expect: []
