name: wrapping-is-enough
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
  netty:
    model: netty
  async-over-sync:
    model: async-over-sync
    threads: 100
load:
  rates:
  - 100
  - 1000
  arrivals: poisson
  duration: 2s
  timeout: 10s
repeats: 3
seed: 1
expect: []
