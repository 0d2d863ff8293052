name: implicit-await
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
  netty:
    model: netty
  virtual:
    model: virtual
  pool:
    model: pool
    threads: 250
load:
  rates:
  - 1000
  arrivals: poisson
  duration: 2s
  timeout: 10s
repeats: 5
seed: 1
expect: []
