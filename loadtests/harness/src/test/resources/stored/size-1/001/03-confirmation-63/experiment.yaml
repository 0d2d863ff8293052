name: s
question: ''
backends:
  api:
    type: http
    latency: 250ms
    size: 256
    errors: 0
    faults: []
workload:
  call: api
request:
  method: GET
  path: ''
  headers: {}
services:
  web:
    model: pool
    threads: 63
load:
  rates:
  - 240
  arrivals: poisson
  duration: 32s
  timeout: 10s
repeats: 1
seed: 1
expect: []
