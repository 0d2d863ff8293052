name: pool-injection
question: ''
backends: {}
workload:
  wait: 5s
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
  - 0.2
  arrivals: even
  duration: 30s
  timeout: 1m
  warmup: 2s
  slow: 6s
  surges:
  - from: 2s
    for: 5s
    times: 40
    ramp: 0s
repeats: 3
seed: 1
expect: []
