# yaml-language-server: $schema=experiment.schema.json
# One backend hangs for three seconds of each level. Read the figures of the route "browse",
# which never calls that backend.
name: outage
question: Do a timeout and a limit keep one hung backend from taking the other route with it?

backends:
  catalog: { latency: 20ms }
  payments:
    latency: 50ms
    faults:
      - { kind: hang, from: 2s, for: 3s }

routes:
  browse: { weight: 3, workload: { call: catalog } }
  pay: { weight: 1, workload: { call: payments } }

services:
  pool: { model: pool, threads: 50 }
  guarded-pool:
    model: pool
    threads: 50
    routes:
      browse: { weight: 3, workload: { call: catalog } }
      pay:
        weight: 1
        workload:
          limit:
            max: 20
            when_full: reject
            do:
              timeout: { after: 500ms, do: { call: payments } }
  netty: { model: netty }

load:
  rates: [200]
  duration: 8s
  slow: 250ms

expect:
  - { metric: p99, of: guarded-pool, route: browse, below: 250ms }
