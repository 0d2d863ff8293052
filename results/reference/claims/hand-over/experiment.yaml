name: hand-over
question: ''
backends: {}
workload:
  sequence: []
request:
  method: GET
  path: ''
  headers: {}
services:
  pool:
    model: pool
    threads: 200
  in-place:
    model: undertow-async
load:
  rates:
  - 800
  arrivals: poisson
  duration: 8s
  timeout: 10s
repeats: 5
seed: 1
expect: []
