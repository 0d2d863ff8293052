name: cpu-bound
question: ''
backends: {}
services:
  blocking:
    model: dotnet-blocking
    workload:
      sequence:
      - compute: 5ms
        times: 2
    request:
      method: GET
      path: ''
      headers: {}
  async:
    model: dotnet-async
    workload:
      sequence:
      - compute: 5ms
        times: 2
    request:
      method: GET
      path: ''
      headers: {}
  less-work:
    model: dotnet-blocking
    workload:
      sequence:
      - compute: 3.35ms
        times: 2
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
