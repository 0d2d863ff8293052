name: database-bottleneck
question: ''
backends:
  database:
    type: postgres
    latency: 100ms
    size: 256
  unlimited:
    type: http
    latency: 100ms
    size: 256
    errors: 0
    faults: []
services:
  pool-database:
    model: pool
    threads: 30
    connections: 20
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  netty-database:
    model: netty
    connections: 20
    workload:
      call: database
    request:
      method: GET
      path: ''
      headers: {}
  pool-unlimited:
    model: pool
    threads: 30
    workload:
      call: unlimited
    request:
      method: GET
      path: ''
      headers: {}
  netty-unlimited:
    model: netty
    workload:
      call: unlimited
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 60
  think: 0s
  duration: 3s
  timeout: 10s
repeats: 3
seed: 1
expect: []
