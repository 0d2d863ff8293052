name: sleep-vs-timer
question: ''
backends:
  flaky:
    type: http
    latency: 10ms
    size: 256
    errors: 0.3
    faults: []
  sound:
    type: http
    latency: 10ms
    size: 256
    errors: 0
    faults: []
services:
  pool:
    model: pool
    threads: 50
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: flaky
    request:
      method: GET
      path: ''
      headers: {}
  netty:
    model: netty
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: flaky
    request:
      method: GET
      path: ''
      headers: {}
  pool-no-errors:
    model: pool
    threads: 50
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: sound
    request:
      method: GET
      path: ''
      headers: {}
  netty-no-errors:
    model: netty
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: sound
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 440
  arrivals: poisson
  duration: 3s
  timeout: 10s
repeats: 3
seed: 1
expect: []
