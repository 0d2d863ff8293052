# yaml-language-server: $schema=experiment.schema.json
# A sweep: nine runs and one report, with a map of the answers and theory's boundary on it.
name: where-it-matters
question: At what pool size and backend latency does the threading model start to matter?

backends:
  inventory: { latency: 500ms }

workload:
  call: inventory

services:
  pool: { model: pool, threads: 200 }
  virtual: { model: virtual }

load:
  rates: [600]
  duration: 4s

vary:
  services.pool.threads: [100, 200, 400]
  backends.inventory.latency: [50ms, 250ms, 500ms]
