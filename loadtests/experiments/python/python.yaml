# yaml-language-server: $schema=../experiment.schema.json
# A command runs in your current folder, so work from the one that holds this file:
#   asyncbench run python.yaml
# The asyncio service passes replies on unparsed, so the two are not a fair match for CPU time.
name: python
question: How many threads does each Python service need for the same load?

backends:
  inventory: { latency: 200ms }

services:
  threads: { command: [python3, with_threads.py] }
  asyncio: { command: [python3, with_asyncio.py] }

load:
  rates: [100, 300]
  duration: 4s

expect:
  - { metric: threads_peak, of: threads, over: asyncio, at: 300, above: 30 }
