name: connection-limit
question: ''
backends:
  slow:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
workload:
  parallel:
  - call: slow
    times: 100
request:
  method: GET
  path: ''
  headers: {}
services:
  blocking-capped:
    model: dotnet-blocking
    connections: 10
  async-capped:
    model: dotnet-async
    connections: 10
  async-free:
    model: dotnet-async
load:
  users:
  - 1
  think: 50ms
  duration: 3s
  timeout: 10s
  warmup: 1s
repeats: 3
seed: 1
expect: []
