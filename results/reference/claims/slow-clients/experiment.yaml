name: slow-clients
question: ''
backends:
  large:
    type: http
    latency: 10ms
    size: 524288
    errors: 0
    faults: []
  small:
    type: http
    latency: 10ms
    size: 4096
    errors: 0
    faults: []
services:
  pool:
    model: pool
    threads: 10
    workload:
      call: large
    request:
      method: GET
      path: ''
      headers: {}
  async:
    model: undertow-async
    workload:
      call: large
    request:
      method: GET
      path: ''
      headers: {}
  pool-small-replies:
    model: pool
    threads: 10
    workload:
      call: small
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 40
  arrivals: even
  duration: 3s
  timeout: 3s
  warmup: 1s
  client:
    retries: 0
    backoff: 0s
    bandwidth: 524288
    connections: shared
repeats: 3
seed: 1
expect: []
