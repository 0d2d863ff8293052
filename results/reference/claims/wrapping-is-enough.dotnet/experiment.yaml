name: wrapping-is-enough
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
  async:
    model: dotnet-async
  wrapper:
    model: dotnet-task-run
    min_threads: 1000
load:
  rates:
  - 400
  arrivals: even
  duration: 2s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
