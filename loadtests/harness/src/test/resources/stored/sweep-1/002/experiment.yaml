name: sw
question: Where does it matter?
backends:
  inventory:
    type: http
    latency: 500ms
    size: 256
    errors: 0
    faults: []
workload:
  call: inventory
request:
  method: GET
  path: ''
  headers: {}
services:
  pool:
    model: pool
    threads: 100
  virtual:
    model: virtual
load:
  rates:
  - 300
  arrivals: poisson
  duration: 2s
  timeout: 10s
  warmup: 1.5s
repeats: 1
seed: 1
expect: []
