name: worker-offload
question: ''
backends: {}
services:
  in-request:
    model: dotnet-blocking
    context: single_thread
    routes:
      light:
        weight: 99
        workload:
          sequence: []
        request:
          method: GET
          path: ''
          headers: {}
      heavy:
        weight: 1
        workload:
          compute: 100ms
        request:
          method: GET
          path: ''
          headers: {}
  offloaded:
    model: dotnet-blocking
    context: single_thread
    routes:
      light:
        weight: 99
        workload:
          sequence: []
        request:
          method: GET
          path: ''
          headers: {}
      heavy:
        weight: 1
        workload:
          detach:
            do:
              limit:
                max: 1
                when_full: queue
                do:
                  compute: 100ms
        request:
          method: GET
          path: ''
          headers: {}
load:
  rates:
  - 400
  arrivals: poisson
  duration: 8s
  timeout: 10s
  slow: 50ms
repeats: 4
seed: 1
expect: []
