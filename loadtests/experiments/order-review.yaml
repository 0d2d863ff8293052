# yaml-language-server: $schema=experiment.schema.json
# A whole review, which docs/review.md walks through. It needs a machine that can enforce a pod's
# limits: `asyncbench doctor` says whether this one can.
name: order-review
question: Our order API falls behind at the peak. Should we enlarge its pool, use virtual threads, or go async?

backends:
  db: { type: postgres, latency: 15ms }
  payments: { latency: { p50: 1500ms, p99: 2200ms } }

routes:
  browse: { weight: 4, workload: { call: db } }
  status: { weight: 2, workload: [{ call: db, times: 2 }] }
  checkout:
    weight: 4
    workload:
      - lock: { name: legacy, do: { wait: 1ms } } # a synchronized order-number generator
      - hold: { size: 640KB, per: thread, do: { compute: 200us } } # an XML library caches a buffer in a ThreadLocal
      - call: payments
      - transaction: { on: db, do: [{ call: db, times: 2 }] }

services: # the first is what we run today
  today: { model: pool, threads: 100, connections: &db { db: 20 }, cpus: 1, memory: 512MB, jvm: &heap [-XX:MaxRAMPercentage=50] }
  larger-pool: { model: pool, threads: 250, connections: *db, cpus: 1, memory: 512MB, jvm: *heap }
  virtual: { model: virtual, connections: *db, cpus: 1, memory: 512MB, jvm: *heap }
  async: { model: netty, connections: *db, cpus: 1, memory: 512MB, jvm: *heap }

load:
  rates: [220] # the peak, for one pod
  duration: 32s
  surges: [{ from: 12s, for: 5s, times: 3 }]

goal: { at: 220, p99: 3s, recovery: 10s }
