name: outage
question: ''
backends:
  hung:
    type: http
    latency: 200ms
    size: 256
    errors: 0
    faults:
    - kind: hang
      from: 0s
      for: 30s
  healthy:
    type: http
    latency: 200ms
    size: 256
    errors: 0
    faults: []
services:
  blocking:
    model: dotnet-blocking
    min_threads: 100
    routes:
      dependent:
        weight: 1
        workload:
          call: hung
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  blocking-no-hang:
    model: dotnet-blocking
    min_threads: 100
    routes:
      dependent:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  async:
    model: dotnet-async
    routes:
      dependent:
        weight: 1
        workload:
          call: hung
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  async-timeout:
    model: dotnet-async
    routes:
      dependent:
        weight: 1
        workload:
          timeout:
            after: 500ms
            then: fail
            do:
              call: hung
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
load:
  rates:
  - 400
  arrivals: even
  duration: 12s
  timeout: 13s
  warmup: 2s
repeats: 3
seed: 1
expect: []
