name: no-io
question: ''
backends:
  slow:
    type: http
    latency: 300ms
    size: 256
    errors: 0
    faults: []
services:
  pool:
    model: pool
    threads: 200
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  undertow-async:
    model: undertow-async
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  pool-io:
    model: pool
    threads: 200
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
  undertow-async-io:
    model: undertow-async
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 1000
  arrivals: poisson
  duration: 4s
  timeout: 10s
repeats: 6
seed: 1
expect: []
