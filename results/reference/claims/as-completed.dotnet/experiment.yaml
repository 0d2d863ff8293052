name: as-completed
question: ''
backends:
  first:
    type: http
    latency: 25ms
    size: 256
    errors: 0
    faults: []
  second:
    type: http
    latency: 50ms
    size: 256
    errors: 0
    faults: []
  third:
    type: http
    latency: 75ms
    size: 256
    errors: 0
    faults: []
  last:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
routes:
  uneven-each:
    weight: 1
    workload:
      parallel:
      - sequence:
        - call: first
        - compute: 20ms
      - sequence:
        - call: second
        - compute: 20ms
      - sequence:
        - call: third
        - compute: 20ms
      - sequence:
        - call: last
        - compute: 20ms
    request:
      method: GET
      path: ''
      headers: {}
  uneven-all:
    weight: 1
    workload:
      sequence:
      - parallel:
        - call: first
        - call: second
        - call: third
        - call: last
      - compute: 20ms
        times: 4
    request:
      method: GET
      path: ''
      headers: {}
  equal-each:
    weight: 1
    workload:
      parallel:
      - sequence:
        - call: last
        - compute: 20ms
        times: 4
    request:
      method: GET
      path: ''
      headers: {}
  equal-all:
    weight: 1
    workload:
      sequence:
      - parallel:
        - call: last
          times: 4
      - compute: 20ms
        times: 4
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: dotnet-async
    context: single_thread
load:
  users:
  - 1
  think: 0s
  duration: 8s
  timeout: 10s
  warmup: 2s
repeats: 3
seed: 1
expect: []
