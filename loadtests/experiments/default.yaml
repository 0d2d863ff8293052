# yaml-language-server: $schema=experiment.schema.json
name: slow-backend
question: Does a 200-thread pool keep up when the backend takes half a second?

backends:
  inventory: { latency: 500ms }

workload:
  call: inventory

services: # the services under test; the first is the baseline
  pool: { model: pool, threads: 200 }
  virtual: { model: virtual }
  netty: { model: netty }

load:
  rates: [200, 350, 600] # requests per second; 200 threads / 0.5 s allows 400
  duration: 4s # measured time at each level
  timeout: 10s

repeats: 3

expect:
  - { metric: throughput, of: netty, over: pool, at: 600, above: 1.3 }
  - { metric: p99, of: netty, at: 600, below: 600ms }
