name: pool-ceiling
question: ''
backends:
  slow:
    type: http
    latency: 1s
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
    threads: 200
  large-pool:
    model: pool
    threads: 600
  async:
    model: undertow-async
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
