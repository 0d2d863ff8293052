name: no-thread
question: ''
backends:
  slow:
    type: http
    latency: 3s
    size: 256
    errors: 0
    faults: []
  quicker:
    type: http
    latency: 300ms
    size: 256
    errors: 0
    faults: []
services:
  async:
    model: dotnet-async
    context: single_thread
    workload:
      call: slow
    request:
      method: GET
      path: ''
      headers: {}
  blocking:
    model: dotnet-blocking
    min_threads: 500
    workload:
      call: quicker
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 700
  arrivals: even
  duration: 2s
  timeout: 20s
  warmup: 2s
repeats: 3
seed: 1
expect: []
