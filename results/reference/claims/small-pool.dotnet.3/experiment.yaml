name: small-pool
question: ''
backends:
  database:
    type: http
    latency: 5ms
    size: 256
    errors: 0
    contention: 10ms
    faults: []
  uncontended:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
services:
  large:
    model: dotnet-async
    connections: 40
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  small:
    model: dotnet-async
    connections: 2
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  large-uncontended:
    model: dotnet-async
    connections: 40
    workload:
      call: uncontended
    request:
      method: GET
      path: ''
      headers: {}
  small-uncontended:
    model: dotnet-async
    connections: 2
    workload:
      call: uncontended
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 40
  think: 0s
  duration: 6s
  timeout: 10s
  warmup: 1s
repeats: 4
seed: 1
expect: []
