name: thread-local-cache

claim:
  group: Overhead
  title: ThreadLocal caches do not work on virtual threads
  statement: On virtual threads, a ThreadLocal cache turns into an allocation for each request.
  jvm: A buffer of 64 KB in a ThreadLocal, fetched on a pool thread and on a new virtual thread.
  conditions: Each request gets a virtual thread of its own, as servers give it. The bounds are 90% and 10% of the buffer.
  criterion:
    - says: Each request on a virtual thread allocates the buffer anew.
      check: { metric: allocation, of: virtual, minus: pooled, above: 58982 }
  control:
    - says: A virtual thread that uses a shared buffer does not, so the ThreadLocal is the cause.
      check: { metric: allocation, of: virtualShared, below: 6554 }
  chart: allocation
  advice:
    holds: On virtual threads, keep costly objects in a shared pool and not in a ThreadLocal.

benchmark:
  class: ThreadLocalCache
  methods: [pooled, virtual, virtualShared]
  warmup: 750ms
  duration: 500ms
repeats: 3
