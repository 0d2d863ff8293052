name: sync-over-async
question: ''
backends:
  store:
    type: http
    latency: 20ms
    size: 256
    errors: 0
    faults: []
workload:
  call: store
request:
  method: GET
  path: ''
  headers: {}
services:
  pool:
    model: pool
    threads: 16
  one-thread:
    model: sync-over-async
    threads: 1
    continuation: pool
  sixteen:
    model: sync-over-async
    threads: 16
    continuation: pool
  elsewhere:
    model: sync-over-async
    threads: 16
    continuation: elsewhere
load:
  users:
  - 1
  - 32
  think: 0s
  duration: 2s
  timeout: 400ms
repeats: 3
seed: 1
expect: []
