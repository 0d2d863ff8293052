name: no-thread
question: ''
backends:
  slow:
    type: http
    latency: 6s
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
    threads: 1
  thread-per-request:
    model: thread-per-request
load:
  rates:
  - 17
  - 675
  arrivals: poisson
  duration: 2s
  timeout: 20s
repeats: 3
seed: 1
expect: []
