name: slowest-wins
question: ''
backends:
  tailed:
    type: http
    latency:
      p50: 50ms
      p99: 500ms
    size: 256
    errors: 0
    faults: []
  steady:
    type: http
    latency: 50ms
    size: 256
    errors: 0
    faults: []
services:
  long-tail:
    model: netty
    routes:
      one:
        weight: 22
        workload:
          call: tailed
        request:
          method: GET
          path: ''
          headers: {}
      ten:
        weight: 5
        workload:
          parallel:
          - call: tailed
            times: 10
        request:
          method: GET
          path: ''
          headers: {}
      hundred:
        weight: 2
        workload:
          parallel:
          - call: tailed
            times: 100
        request:
          method: GET
          path: ''
          headers: {}
      ten-in-turn:
        weight: 1
        workload:
          sequence:
          - call: tailed
            times: 10
        request:
          method: GET
          path: ''
          headers: {}
  no-tail:
    model: netty
    routes:
      one:
        weight: 28
        workload:
          call: steady
        request:
          method: GET
          path: ''
          headers: {}
      hundred:
        weight: 2
        workload:
          parallel:
          - call: steady
            times: 100
        request:
          method: GET
          path: ''
          headers: {}
load:
  rates:
  - 300
  arrivals: poisson
  duration: 9s
  timeout: 10s
  slow: 500ms
repeats: 3
seed: 1
expect: []
