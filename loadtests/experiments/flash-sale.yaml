# yaml-language-server: $schema=experiment.schema.json
# For five seconds, four times as many customers come. The pool can serve 250 requests a second, so
# it is left with a backlog; "asyncbench check" predicts how large, and how long it takes to clear.
# A bounded queue gives up some customers to keep the rest quick.
name: flash-sale
question: When the sale opens, who keeps up, and how long do the others take to come back?

backends:
  stock: { latency: 200ms }

workload: { call: stock }

services:
  pool: { model: pool, threads: 50 }
  bounded-pool: { model: pool, threads: 50, queue: 25 }
  virtual: { model: virtual }

load:
  rates: [150]
  duration: 25s
  surges:
    - { from: 4s, for: 5s, times: 4, ramp: 1s }

expect:
  - { metric: recovery, of: pool, above: 10s }
  - { metric: recovery, of: bounded-pool, below: 2s }
  - { metric: failure_share, of: virtual, below: 0.1% }
