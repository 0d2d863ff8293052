name: outage
question: ''
backends:
  hung:
    type: http
    latency: 10ms
    size: 256
    errors: 0
    faults:
    - kind: hang
      from: 0s
      for: 4s
  healthy:
    type: http
    latency: 10ms
    size: 256
    errors: 0
    faults: []
services:
  pool:
    model: pool
    threads: 50
    routes:
      dependent:
        weight: 1
        workload:
          call: hung
        request:
          method: GET
          path: ''
          headers: {}
      independent:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  netty:
    model: netty
    routes:
      dependent:
        weight: 1
        workload:
          call: hung
        request:
          method: GET
          path: ''
          headers: {}
      independent:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  virtual:
    model: virtual
    routes:
      dependent:
        weight: 1
        workload:
          call: hung
        request:
          method: GET
          path: ''
          headers: {}
      independent:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  pool-timeout:
    model: pool
    threads: 50
    routes:
      dependent:
        weight: 1
        workload:
          timeout:
            after: 100ms
            then: fail
            do:
              call: hung
        request:
          method: GET
          path: ''
          headers: {}
      independent:
        weight: 1
        workload:
          call: healthy
        request:
          method: GET
          path: ''
          headers: {}
  pool-guarded:
    model: pool
    threads: 50
    routes:
      dependent:
        weight: 1
        workload:
          limit:
            max: 10
            when_full: reject
            do:
              timeout:
                after: 100ms
                then: fail
                do:
                  call: hung
        request:
          method: GET
          path: ''
          headers: {}
      independent:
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
  arrivals: poisson
  duration: 3s
  timeout: 10s
repeats: 3
seed: 1
expect: []
