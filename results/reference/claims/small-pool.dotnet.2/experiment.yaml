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
workload:
  call: database
request:
  method: GET
  path: ''
  headers: {}
services:
  large:
    model: dotnet-async
    connections: 40
  small:
    model: dotnet-async
    connections: 2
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
