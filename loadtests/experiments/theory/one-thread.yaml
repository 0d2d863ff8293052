# yaml-language-server: $schema=../experiment.schema.json
# M/D/1 at half of its ceiling waits half of a service time, here 20 ms. Read thread_wait_ms.
name: one-thread
question: Does the wait for a pool's thread agree with M/D/1?

backends:
  fixed: { latency: 40ms }

workload: { call: fixed }

services:
  pool: { model: pool, threads: 1 }

load: { rates: [12.5], duration: 150s }
