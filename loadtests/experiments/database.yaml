# yaml-language-server: $schema=experiment.schema.json
# A real PostgreSQL is started for the run. Every service has ten connections to it, and each
# query takes 40 ms, so no service can pass 250 requests per second.
name: database
question: Does a non-blocking web tier help when the database pool is the bottleneck?

backends:
  orders: { type: postgres, latency: 40ms }

workload:
  call: orders

services:
  pool: { model: pool, connections: 10 }
  virtual: { model: virtual, connections: 10 }
  netty: { model: netty, connections: 10 }

load:
  rates: [150, 350]
  duration: 5s
