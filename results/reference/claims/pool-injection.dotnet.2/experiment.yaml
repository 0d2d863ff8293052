name: pool-injection
question: ''
backends: {}
workload:
  wait: 500ms
request:
  method: GET
  path: ''
  headers: {}
services:
  as-it-comes:
    model: dotnet-blocking
  minimum-100:
    model: dotnet-blocking
    min_threads: 100
load:
  rates:
  - 1
  arrivals: even
  duration: 40s
  timeout: 30s
  warmup: 2s
  slow: 1s
  surges:
  - from: 2s
    for: 38s
    times: 20
    ramp: 0s
repeats: 3
seed: 1
expect: []
