name: sync-over-async
question: ''
backends:
  slow:
    type: http
    latency: 500ms
    size: 256
    errors: 0
    faults: []
  quick:
    type: http
    latency: 2ms
    size: 256
    errors: 0
    faults: []
services:
  async:
    model: dotnet-async
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
  result:
    model: dotnet-result
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
  on-context:
    model: dotnet-result
    continuation: pool
    context: single_thread
    workload:
      call: quick
    request:
      method: GET
      path: ''
      headers: {}
  configure-await-false:
    model: dotnet-result
    continuation: elsewhere
    context: single_thread
    workload:
      call: quick
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 200
  arrivals: even
  duration: 8s
  timeout: 2s
  warmup: 1s
repeats: 3
seed: 1
expect: []
