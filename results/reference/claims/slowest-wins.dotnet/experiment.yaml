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
routes:
  five:
    weight: 50
    workload:
      parallel:
      - call: tailed
        times: 5
    request:
      method: GET
      path: ''
      headers: {}
  fifty:
    weight: 1
    workload:
      parallel:
      - call: tailed
        times: 50
    request:
      method: GET
      path: ''
      headers: {}
  five-no-tail:
    weight: 9
    workload:
      parallel:
      - call: steady
        times: 5
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: dotnet-async
load:
  rates:
  - 300
  arrivals: poisson
  duration: 7s
  timeout: 20s
  warmup: 2s
  slow: 382ms
repeats: 4
seed: 1
expect: []
