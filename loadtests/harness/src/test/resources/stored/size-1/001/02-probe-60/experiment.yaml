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
    threads: 60
load:
  rates:
  - 240
  arrivals: poisson
  duration: 4s
  timeout: 10s
repeats: 1
seed: 1
expect: []
