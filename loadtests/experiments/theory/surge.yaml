# yaml-language-server: $schema=../experiment.schema.json
# The pool serves 250 a second. The surge leaves (600 - 250) × 3 = 1,050 requests waiting, which
# clear at 250 - 150 a second, in 10.5 s. Read in_flight_peak, less the 50 being served, and recovery_s.
name: surge
question: Do the backlog and the recovery after a surge agree with arithmetic?

backends:
  fixed: { latency: 200ms }

workload: { call: fixed }

services:
  pool: { model: pool, threads: 50 }

load:
  rates: [150]
  arrivals: even
  duration: 20s
  surges: [{ from: 3s, for: 3s, times: 4 }]
