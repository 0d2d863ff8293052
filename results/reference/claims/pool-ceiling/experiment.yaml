name: pool-ceiling
question: ''
backends:
  slow:
    type: http
    latency: 200ms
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
  pool:
    model: pool
    threads: 100
  undertow-async:
    model: undertow-async
  netty:
    model: netty
load:
  rates:
  - 250
  - 1000
  arrivals: poisson
  duration: 2s
  timeout: 10s
repeats: 3
seed: 1
expect: []
