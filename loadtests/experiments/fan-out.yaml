# yaml-language-server: $schema=experiment.schema.json
# A service may have a workload of its own. That separates two choices which are often mixed up:
# the threading model, and whether independent calls start together.
name: fan-out
question: What does a page gain by starting its five calls together?

backends:
  catalog: { latency: 50ms }

workload:
  parallel:
    - { call: catalog, times: 5 }

services:
  pool-in-turn:
    model: pool
    workload:
      sequence:
        - { call: catalog, times: 5 }
  pool-together: { model: pool }
  netty-together: { model: netty }

load:
  rates: [100]
  duration: 6s

expect:
  - { metric: p50, of: pool-together, over: pool-in-turn, below: 0.5 }
