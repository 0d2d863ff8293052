name: cpu-bound
question: ''
backends: {}
services:
  pool-computing:
    model: pool
    threads: 2
    workload:
      compute: 10ms
    request:
      method: GET
      path: ''
      headers: {}
  netty-computing:
    model: netty
    threads: 2
    workload:
      compute: 10ms
    request:
      method: GET
      path: ''
      headers: {}
  pool-waiting:
    model: pool
    threads: 2
    workload:
      wait: 10ms
    request:
      method: GET
      path: ''
      headers: {}
  netty-waiting:
    model: netty
    threads: 2
    workload:
      wait: 10ms
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 8
  think: 0s
  duration: 3s
  timeout: 10s
repeats: 5
seed: 1
expect: []
