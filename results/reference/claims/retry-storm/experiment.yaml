name: retry-storm
question: ''
backends:
  database:
    type: http
    latency: 50ms
    size: 256
    capacity: 15
    errors: 0
    faults:
    - kind: hang
      from: 2s
      for: 2s
services:
  no-retries:
    model: virtual
    workload:
      timeout:
        after: 500ms
        then: fail
        do:
          call: database
    request:
      method: GET
      path: ''
      headers: {}
  retries:
    model: virtual
    workload:
      retry:
        attempts: 2
        backoff: 0s
        do:
          timeout:
            after: 500ms
            then: fail
            do:
              call: database
    request:
      method: GET
      path: ''
      headers: {}
  budget:
    model: virtual
    workload:
      retry:
        attempts: 2
        backoff: 0s
        budget: 0.1
        do:
          timeout:
            after: 500ms
            then: fail
            do:
              call: database
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 240
  arrivals: even
  duration: 13s
  timeout: 10s
  warmup: 1s
repeats: 3
seed: 1
expect: []
