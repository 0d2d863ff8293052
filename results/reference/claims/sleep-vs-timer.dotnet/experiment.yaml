name: sleep-vs-timer
question: ''
backends:
  flaky:
    type: http
    latency: 10ms
    size: 256
    errors: 0.3
    faults: []
  sound:
    type: http
    latency: 10ms
    size: 256
    errors: 0
    faults: []
services:
  blocking:
    model: dotnet-blocking
    min_threads: 20
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: flaky
    request:
      method: GET
      path: ''
      headers: {}
  async:
    model: dotnet-async
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: flaky
    request:
      method: GET
      path: ''
      headers: {}
  blocking-no-errors:
    model: dotnet-blocking
    min_threads: 20
    workload:
      retry:
        attempts: 3
        backoff: 500ms
        do:
          call: sound
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 440
  arrivals: even
  duration: 10s
  timeout: 3s
  warmup: 2s
repeats: 3
seed: 1
expect: []
