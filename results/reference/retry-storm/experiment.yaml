name: retry-storm
question: After a six-second outage of the database, which service comes back?
backends:
  db:
    type: http
    latency: 50ms
    size: 256
    capacity: 15
    errors: 0
    faults:
    - kind: hang
      from: 5s
      for: 6s
services:
  pool:
    model: pool
    threads: 200
    workload:
      retry:
        attempts: 2
        backoff: 0s
        do:
          timeout:
            after: 1s
            then: fail
            do:
              call: db
    request:
      method: GET
      path: ''
      headers: {}
  virtual:
    model: virtual
    workload:
      retry:
        attempts: 2
        backoff: 0s
        do:
          timeout:
            after: 1s
            then: fail
            do:
              call: db
    request:
      method: GET
      path: ''
      headers: {}
  virtual-with-budget:
    model: virtual
    workload:
      retry:
        attempts: 2
        backoff: 0s
        budget: 0.1
        do:
          timeout:
            after: 1s
            then: fail
            do:
              call: db
    request:
      method: GET
      path: ''
      headers: {}
load:
  rates:
  - 240
  arrivals: poisson
  duration: 40s
  timeout: 10s
repeats: 3
seed: 1
expect:
- metric: recovery
  of: virtual
  route: all
  above: 25s
  max_failures: 0.001
- metric: recovery
  of: pool
  route: all
  below: 25s
  max_failures: 0.001
- metric: recovery
  of: virtual-with-budget
  route: all
  below: 10s
  max_failures: 0.001
- metric: calls_per_request
  of: virtual-with-budget
  route: all
  below: 1.1
  max_failures: 0.001
