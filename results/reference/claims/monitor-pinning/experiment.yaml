name: monitor-pinning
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
  locking:
    weight: 1
    workload:
      lock:
        kind: monitor
        do:
          call: slow
    request:
      method: GET
      path: ''
      headers: {}
services:
  virtual:
    model: virtual
    jvm:
    - -Djdk.virtualThreadScheduler.parallelism=1
  held-thread:
    model: blocked-loop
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
