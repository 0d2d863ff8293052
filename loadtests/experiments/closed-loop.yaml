# yaml-language-server: $schema=experiment.schema.json
# A closed loop: each user waits for a reply, thinks, and asks again. A slow service therefore gets
# less load, and its queue can never grow past the number of users. So compare throughput.
name: closed-loop
question: How many users can a 50-thread pool serve before they slow each other down?

backends:
  search: { latency: 200ms }

workload:
  call: search

services:
  pool: { model: pool, threads: 50 }
  virtual: { model: virtual }

load:
  users: [50, 250]
  think: 300ms
  duration: 6s
