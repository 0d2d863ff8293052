name: order-review
question: Our order API falls behind at the peak. Should we enlarge its pool, use virtual threads, or go async?
backends:
  db:
    type: postgres
    latency: 15ms
    size: 256
  payments:
    type: http
    latency:
      p50: 1.5s
      p99: 2.2s
    size: 256
    errors: 0
    faults: []
routes:
  browse:
    weight: 4
    workload:
      call: db
    request:
      method: GET
      path: ''
      headers: {}
  status:
    weight: 2
    workload:
      sequence:
      - call: db
        times: 2
    request:
      method: GET
      path: ''
      headers: {}
  checkout:
    weight: 4
    workload:
      sequence:
      - lock:
          name: legacy
          kind: monitor
          do:
            wait: 1ms
      - hold:
          size: 655360
          per: thread
          do:
            compute: 200us
      - call: payments
      - transaction:
          on: db
          do:
            sequence:
            - call: db
              times: 2
    request:
      method: GET
      path: ''
      headers: {}
services:
  today:
    model: pool
    threads: 100
    connections:
      db: 20
    cpus: 1
    memory: 512MB
    jvm:
    - -XX:MaxRAMPercentage=50
  larger-pool:
    model: pool
    threads: 250
    connections:
      db: 20
    cpus: 1
    memory: 512MB
    jvm:
    - -XX:MaxRAMPercentage=50
  virtual:
    model: virtual
    connections:
      db: 20
    cpus: 1
    memory: 512MB
    jvm:
    - -XX:MaxRAMPercentage=50
  async:
    model: netty
    connections:
      db: 20
    cpus: 1
    memory: 512MB
    jvm:
    - -XX:MaxRAMPercentage=50
load:
  rates:
  - 220
  arrivals: poisson
  duration: 32s
  timeout: 10s
  surges:
  - from: 12s
    for: 5s
    times: 3
    ramp: 0s
repeats: 3
seed: 1
goal:
  at: 220
  p99: 3s
  route: all
  max_failures: 0.001
  recovery: 10s
expect: []
