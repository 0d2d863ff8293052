name: pool-ceiling
question: ''
backends:
  slow:
    type: http
    latency: 500ms
    size: 256
    errors: 0
    faults: []
workload:
  call: slow
request:
  method: GET
  path: ''
  headers: {}
services:
  blocking:
    model: dotnet-blocking
  large-minimum:
    model: dotnet-blocking
    min_threads: 400
  async:
    model: dotnet-async
load:
  rates:
  - 400
  arrivals: even
  duration: 30s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
