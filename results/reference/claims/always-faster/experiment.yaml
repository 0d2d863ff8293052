name: always-faster
question: ''
backends:
  store:
    type: http
    latency: 20ms
    size: 256
    errors: 0
    faults: []
workload:
  call: store
request:
  method: GET
  path: ''
  headers: {}
services:
  pool:
    model: pool
    threads: 10
  netty:
    model: netty
load:
  rates:
  - 100
  - 800
  arrivals: poisson
  duration: 2s
  timeout: 10s
repeats: 4
seed: 1
expect: []
