name: format-2
question: ''
backends:
  inventory:
    type: http
    latency:
      p50: 20ms
      p99: 80ms
    size: 256
    errors: 0.01
    faults: []
routes:
  read:
    weight: 3
    workload:
      call: inventory
    request:
      method: GET
      path: ''
      headers: {}
  both:
    weight: 1
    workload:
      parallel:
      - call: inventory
      - wait: 30ms
    request:
      method: GET
      path: ''
      headers: {}
services:
  pool:
    model: pool
    threads: 4
  netty:
    model: netty
load:
  rates:
  - 50
  - 300
  arrivals: poisson
  duration: 1s
  timeout: 10s
  warmup: 1s
repeats: 1
seed: 1
expect: []
