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
      for: 21s
  healthy:
    type: http
    latency: 200ms
    size: 256
    errors: 0
    faults: []
  slow-hung:
    type: http
    latency: 1s
    size: 256
    errors: 0
    faults:
    - kind: hang
      from: 0s
      for: 21s
  slow-healthy:
    type: http
    latency: 1s
    size: 256
    errors: 0
    faults: []
services:
  blocking:
    model: pool
    threads: 200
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
  async:
    model: undertow-async
    jvm:
    - -Xmx32m
    routes:
      dependent:
        weight: 1
        workload:
          call: slow-hung
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: slow-healthy
        request:
          method: GET
          path: ''
          headers: {}
  async-timeout:
    model: undertow-async
    jvm:
    - -Xmx32m
    routes:
      dependent:
        weight: 1
        workload:
          timeout:
            after: 1.5s
            then: fail
            do:
              call: slow-hung
        request:
          method: GET
          path: ''
          headers: {}
      unrelated:
        weight: 1
        workload:
          call: slow-healthy
        request:
          method: GET
          path: ''
          headers: {}
load:
  rates:
  - 600
  arrivals: even
  duration: 20s
  timeout: 30s
  warmup: 2s
repeats: 3
seed: 1
expect: []
