# yaml-language-server: $schema=../experiment.schema.json
# With half of all calls failing, four attempts make 1 + 1/2 + 1/4 + 1/8 = 1.875 calls per request,
# and 1/16 of requests fail. Read calls_per_request and failure_share.
name: retries
question: Does retry amplification agree with its formula?

backends:
  flaky: { latency: 50ms, errors: 50% }

workload:
  retry: { attempts: 4, do: { call: flaky } }

services:
  virtual: { model: virtual }
  netty: { model: netty }

load: { rates: [400], duration: 10s }
