name: no-time-slice
question: ''
backends: {}
routes:
  light:
    weight: 99
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  heavy:
    weight: 1
    workload:
      compute: 100ms
    request:
      method: GET
      path: ''
      headers: {}
services:
  pool:
    model: pool
    threads: 200
  virtual:
    model: virtual
    jvm:
    - -Djdk.virtualThreadScheduler.parallelism=1
  event-loop:
    model: undertow-async
    threads: 1
load:
  rates:
  - 400
  arrivals: poisson
  duration: 8s
  timeout: 10s
  warmup: 2s
  slow: 50ms
repeats: 4
seed: 1
expect: []
