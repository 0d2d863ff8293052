# yaml-language-server: $schema=experiment.schema.json
# The recommendations backend does not fail: it only gets two seconds slower, for six seconds.
# Read the route "checkout", which never calls it, and still waits for the threads that "browse" holds.
name: brownout
question: When one backend slows down, does the route that never calls it suffer too?

backends:
  payments: { latency: 30ms }
  recommendations:
    latency: 40ms
    faults:
      - { kind: slowdown, from: 4s, for: 6s, by: 2s }

routes:
  checkout: &checkout { weight: 1, workload: { call: payments } }
  browse: { weight: 2, workload: { call: recommendations } }

services:
  pool: { model: pool, threads: 100 }
  pool-with-breaker:
    model: pool
    threads: 100
    routes:
      checkout: *checkout
      browse:
        weight: 2
        workload:
          breaker:
            failures: 50%
            open_for: 2s
            do:
              timeout: { after: 250ms, do: { call: recommendations } }
  netty: { model: netty }

load:
  rates: [300]
  duration: 18s

expect:
  - { metric: p99, of: pool, route: checkout, above: 1s }
  - { metric: p99, of: pool-with-breaker, route: checkout, below: 100ms }
  - { metric: recovery, of: pool-with-breaker, below: 4s }
