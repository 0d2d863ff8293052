name: detach-still-blocks
question: ''
backends:
  store:
    type: http
    latency: 20ms
    size: 256
    errors: 0
    faults: []
routes:
  compute-first:
    weight: 1
    workload:
      detach:
        do:
          sequence:
          - compute: 50ms
          - call: store
    request:
      method: GET
      path: ''
      headers: {}
  call-first:
    weight: 1
    workload:
      detach:
        do:
          sequence:
          - call: store
          - compute: 50ms
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: dotnet-async
load:
  users:
  - 1
  think: 100ms
  duration: 4s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
