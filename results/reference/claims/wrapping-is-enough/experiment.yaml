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
    model: netty
  wrapper:
    model: async-over-sync
    threads: 100000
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
