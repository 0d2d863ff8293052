name: bursts
question: ''
backends:
  store:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
services:
  in-turn:
    model: netty
    workload:
      sequence:
      - call: store
        times: 10
    request:
      method: GET
      path: ''
      headers: {}
  fan-out:
    model: netty
    workload:
      parallel:
      - call: store
        times: 10
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 2
  - 150
  arrivals: even
  duration: 2s
  timeout: 10s
repeats: 3
seed: 1
expect: []
