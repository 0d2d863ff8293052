name: cpu-bound
question: ''
backends: {}
services:
  blocking:
    model: pool
    threads: 200
    workload:
      compute: 10ms
    request:
      method: GET
      path: ''
      headers: {}
  async:
    model: undertow-async
    workload:
      compute: 10ms
    request:
      method: GET
      path: ''
      headers: {}
  less-work:
    model: pool
    threads: 200
    workload:
      compute: 6.7ms
    request:
      method: GET
      path: ''
      headers: {}
load:
  users:
  - 8
  think: 0s
  duration: 4s
  timeout: 10s
repeats: 4
seed: 1
expect: []
