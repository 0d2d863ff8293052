# yaml-language-server: $schema=experiment.schema.json
# Put an export from your own monitoring in place of pricing-latency.csv. That file is generated,
# not measured: it holds percentiles of a log-normal curve with a p50 of 40 ms and a p99 of 400 ms.
name: measured-latency
question: Is a 20-thread pool enough for a backend with this tail?

backends:
  pricing:
    latency: { file: pricing-latency.csv }

workload:
  call: pricing

services:
  pool: { model: pool, threads: 20 }
  virtual: { model: virtual }

load:
  rates: [100, 280]
  duration: 10s
