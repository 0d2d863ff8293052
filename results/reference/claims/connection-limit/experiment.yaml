name: connection-limit
question: ''
backends:
  slow:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
workload:
  parallel:
  - call: slow
    times: 100
request:
  method: GET
  path: ''
  headers: {}
services:
  pool-capped:
    model: pool
    threads: 200
    connections: 10
  netty-capped:
    model: netty
    connections: 10
  netty-free:
    model: netty
load:
  users:
  - 1
  think: 50ms
  duration: 3s
  timeout: 10s
repeats: 3
seed: 1
expect: []
