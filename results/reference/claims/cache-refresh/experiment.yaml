name: cache-refresh
question: ''
backends:
  source:
    type: http
    latency: 200ms
    size: 256
    errors: 0
    faults: []
services:
  inline:
    model: netty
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
    model: netty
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
    model: netty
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
    model: netty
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
load:
  rates:
  - 400
  arrivals: even
  duration: 4s
  timeout: 10s
  slow: 100ms
repeats: 3
seed: 1
expect: []
