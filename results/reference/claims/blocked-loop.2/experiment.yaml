name: blocked-loop
question: ''
backends:
  slow:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
routes:
  unrelated:
    weight: 99
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  rare:
    weight: 1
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
  blocked-loop:
    model: blocked-loop
    threads: 1
load:
  rates:
  - 400
  arrivals: poisson
  duration: 5s
  timeout: 10s
  slow: 50ms
repeats: 3
seed: 1
expect: []
