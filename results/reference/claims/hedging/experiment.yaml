name: hedging
question: ''
backends:
  tailed:
    type: http
    latency:
      p50: 20ms
      p99: 400ms
    size: 256
    errors: 0
    faults: []
routes:
  plain:
    weight: 1
    workload:
      call: tailed
    request:
      method: GET
      path: ''
      headers: {}
  hedged:
    weight: 1
    workload:
      hedge:
        after: 166ms
        do:
          call: tailed
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: undertow-async
load:
  rates:
  - 700
  arrivals: poisson
  duration: 8s
  timeout: 20s
  warmup: 2s
repeats: 3
seed: 1
expect: []
