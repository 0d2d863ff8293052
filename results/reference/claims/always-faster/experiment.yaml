name: always-faster
question: ''
backends:
  store:
    type: http
    latency: 20ms
    size: 256
    errors: 0
    faults: []
  quicker:
    type: http
    latency: 19ms
    size: 256
    errors: 0
    faults: []
routes:
  call:
    weight: 3
    workload:
      call: store
    request:
      method: GET
      path: ''
      headers: {}
  quicker-call:
    weight: 1
    workload:
      call: quicker
    request:
      method: GET
      path: ''
      headers: {}
services:
  blocking:
    model: pool
    threads: 200
  async:
    model: undertow-async
load:
  rates:
  - 200
  arrivals: even
  duration: 2s
  timeout: 10s
repeats: 4
seed: 1
expect: []
