name: slow-backend
question: Does a 200-thread pool keep up when the backend takes half a second?
backends:
  inventory:
    type: http
    latency: 500ms
    size: 256
    errors: 0
    faults: []
workload:
  call: inventory
request:
  method: GET
  path: ''
  headers: {}
services:
  pool:
    model: pool
    threads: 200
  virtual:
    model: virtual
  netty:
    model: netty
load:
  rates:
  - 200
  - 350
  - 600
  arrivals: poisson
  duration: 4s
  timeout: 10s
repeats: 3
seed: 1
expect:
- metric: throughput
  of: netty
  over: pool
  at: 600
  route: all
  above: 1.3
  max_failures: 0.001
- metric: p99
  of: netty
  at: 600
  route: all
  below: 600ms
  max_failures: 0.001
