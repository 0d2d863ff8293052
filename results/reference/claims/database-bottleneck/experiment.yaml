name: database-bottleneck
question: ''
backends:
  locked:
    type: postgres
    latency: 20ms
    size: 256
    hot_row: 'true'
  unlocked:
    type: postgres
    latency: 20ms
    size: 256
services:
  pool:
    model: pool
    threads: 200
    connections: 40
    workload:
      call: locked
    request:
      method: GET
      path: ''
      headers: {}
  async:
    model: undertow-async
    connections: 40
    workload:
      call: locked
    request:
      method: GET
      path: ''
      headers: {}
  pool-no-lock:
    model: pool
    threads: 200
    connections: 40
    workload:
      call: unlocked
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 20
  think: 0s
  duration: 3s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
