name: no-io
question: ''
backends: {}
routes:
  empty:
    weight: 19
    workload:
      sequence: []
    request:
      method: GET
      path: ''
      headers: {}
  some-work:
    weight: 1
    workload:
      compute: 300us
    request:
      method: GET
      path: ''
      headers: {}
services:
  synchronous:
    model: dotnet-blocking
  async:
    model: dotnet-async
load:
  rates:
  - 800
  arrivals: even
  duration: 2s
  timeout: 10s
repeats: 4
seed: 1
expect: []
