name: cache-refresh
question: ''
backends:
  source:
    type: http
    latency: 200ms
    size: 256
    errors: 0
    faults: []
routes:
  inline:
    weight: 1
    workload:
      cache:
        ttl: 1.8s
        refresh: inline
        do:
          call: source
    request:
      method: GET
      path: ''
      headers: {}
  background:
    weight: 1
    workload:
      cache:
        ttl: 1.8s
        refresh: background
        do:
          call: source
    request:
      method: GET
      path: ''
      headers: {}
  timer:
    weight: 1
    workload:
      cache:
        ttl: 1.8s
        refresh: timer
        do:
          call: source
    request:
      method: GET
      path: ''
      headers: {}
  no-expiry:
    weight: 1
    workload:
      cache:
        ttl: 10m
        refresh: inline
        do:
          call: source
    request:
      method: GET
      path: ''
      headers: {}
services:
  async:
    model: dotnet-async
load:
  rates:
  - 800
  arrivals: even
  duration: 8s
  timeout: 10s
  warmup: 2s
  slow: 100ms
repeats: 3
seed: 1
expect: []
