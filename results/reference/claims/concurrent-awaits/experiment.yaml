name: concurrent-awaits
question: ''
backends:
  second:
    type: http
    latency: 1s
    size: 256
    errors: 0
    faults: []
  half:
    type: http
    latency: 500ms
    size: 256
    errors: 0
    faults: []
routes:
  in-turn:
    weight: 3
    workload:
      sequence:
      - call: second
        times: 3
    request:
      method: GET
      path: ''
      headers: {}
  together:
    weight: 3
    workload:
      parallel:
      - call: second
        times: 3
    request:
      method: GET
      path: ''
      headers: {}
  nested:
    weight: 3
    workload:
      parallel:
      - call: second
      - sequence:
        - call: half
        - parallel:
          - call: half
          - call: second
    request:
      method: GET
      path: ''
      headers: {}
  hundred:
    weight: 1
    workload:
      parallel:
      - call: second
        times: 100
    request:
      method: GET
      path: ''
      headers: {}
services:
  netty:
    model: netty
  pool:
    model: pool
    threads: 200
load:
  rates:
  - 50
  arrivals: even
  duration: 2s
  timeout: 10s
repeats: 3
seed: 1
expect: []
