name: lost-backpressure
question: ''
backends:
  database:
    type: http
    latency: 50ms
    size: 256
    capacity: 20
    errors: 0
    faults: []
services:
  pool:
    model: pool
    threads: 20
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  virtual:
    model: virtual
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  virtual-limited:
    model: virtual
    workload:
      limit:
        max: 20
        when_full: queue
        do:
          call: database
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 100
  think: 0s
  duration: 2s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
