name: implicit-await
question: ''
backends:
  store:
    type: http
    latency: 30ms
    size: 256
    errors: 0
    faults: []
workload:
  sequence:
  - call: store
    times: 20
request:
  method: GET
  path: ''
  headers: {}
services:
  async:
    model: undertow-async
  virtual:
    model: virtual
load:
  users:
  - 1000
  think: 0s
  duration: 4s
  timeout: 10s
repeats: 3
seed: 1
expect: []
