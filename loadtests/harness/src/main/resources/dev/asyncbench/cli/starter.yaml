# An asyncbench experiment. It runs as it is: change it until it describes your service.
# `asyncbench check FILE` finds mistakes, and docs/experiments.md explains every key.
name: product-page
question: Which threading model should serve the product page?

backends: # what your service calls
  accounts: { latency: 20ms }
  inventory: { latency: { p50: 80ms, p99: 300ms } } # a long tail
  reviews: { latency: 150ms } # also: capacity, errors, size, faults
  # pricing: { latency: { file: pricing.csv } } # your own samples or percentiles
  # orders: { type: postgres, latency: 5ms } # a real database, started for you

workload: # what one request does, step after step
  - call: accounts
  - parallel:
      - call: inventory
      - call: reviews
  # - compute: 1ms
  # - timeout: { after: 200ms, then: continue, do: { call: reviews } }

services: # the services under test; the first is the baseline
  pool: { model: pool, threads: 50 }
  virtual: { model: virtual }
  netty: { model: netty }
  # in-pod: { model: virtual, cpus: 0.5, memory: 512MB } # limits that the kernel enforces
  # running: { url: "http://localhost:8080/products/42" }
  # started: { command: [java, -jar, shop.jar] } # gets PORT and BACKEND_<NAME>_URL

load:
  rates: [100, 200, 400] # requests per second, in an open loop; for a closed loop, users: [10, 50] and think: 1s
  duration: 6s # measured time at each level
  timeout: 10s
  # surges: [{ from: 2s, for: 1s, times: 3 }] # a spike; the report says who recovers, and how soon

repeats: 3 # fewer than three trials give no confidence interval and no verdict

# goal: { at: 400, p99: 500ms } # the report then opens with which service to run

# vary: # runs every combination, with one report
#   services.pool.threads: [50, 100]

# expect: # decides the exit status
#   - { metric: p99, of: virtual, at: 400, below: 500ms }
#   - { metric: throughput, of: netty, over: pool, at: 400, above: 1.2 }
