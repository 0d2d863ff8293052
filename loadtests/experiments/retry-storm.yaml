# yaml-language-server: $schema=experiment.schema.json
# The database serves 300 calls a second, and the load is 240. Then it hangs for six seconds.
# Each call is given one second, and is tried twice. That is enough to keep the database overloaded
# for good, unless something limits the calls: a pool does so by accident, and a budget by design.
name: retry-storm
question: After a six-second outage of the database, which service comes back?

backends:
  db:
    latency: 50ms
    capacity: 15
    faults:
      - { kind: hang, from: 5s, for: 6s }

workload:
  retry:
    attempts: 2
    do: &one-try
      timeout: { after: 1s, do: { call: db } }

services:
  pool: { model: pool }
  virtual: { model: virtual }
  virtual-with-budget:
    model: virtual
    workload:
      retry: { attempts: 2, budget: 10%, do: *one-try }

load:
  rates: [240]
  duration: 40s

expect:
  - { metric: recovery, of: virtual, above: 25s }
  - { metric: recovery, of: pool, below: 25s }
  - { metric: recovery, of: virtual-with-budget, below: 10s }
  - { metric: calls_per_request, of: virtual-with-budget, below: 1.1 }
