name: outage

claim:
  group: Failure
  statement: One hung dependency takes down the entire site, in any style of code, unless the calls to it time out.
  extends_advice: true
  dotnet: A call with no timeout or CancellationToken, from a synchronous or an async action.
  jvm: A call with no timeout from a pool, from virtual threads and from Netty.
  conditions: >-
    Half of 400 requests a second need a backend that hangs for the whole 3 s window; the other half never
    touch it. The site is down if that independent half loses more than half of its throughput. A hang
    long enough to exhaust memory or descriptors is not covered; cap-in-flight shows that growth.
  criterion:
    - says: Without timeouts, the independent route goes down on a pool.
      check: { metric: throughput, of: pool, route: independent, below: 100 }
    - says: It goes down on Netty.
      check: { metric: throughput, of: netty, route: independent, below: 100 }
    - says: It goes down on virtual threads.
      check: { metric: throughput, of: virtual, route: independent, below: 100 }
    - says: With a timeout, the pool keeps it up.
      check: { metric: throughput, of: pool-timeout, route: independent, above: 100 }
  control:
    - says: With a timeout and a limit, the pool keeps at least three quarters of it.
      check: { metric: throughput, of: pool-guarded, route: independent, above: 150 }
    - says: The hang is real, since the route that needs the backend stops on Netty too.
      check: { metric: throughput, of: netty, route: independent, minus: { route: dependent }, above: 100 }
  chart: throughput

backends:
  hung: { latency: 10ms, faults: [{ kind: hang, from: 0s, for: 4s }] }
  healthy: { latency: 10ms }
routes:
  dependent: { workload: { call: hung } }
  independent: { workload: { call: healthy } }
services:
  pool: { model: pool, threads: 50 }
  netty: { model: netty }
  virtual: { model: virtual }
  pool-timeout:
    model: pool
    threads: 50
    routes:
      dependent: { workload: { timeout: { after: 100ms, do: { call: hung } } } }
      independent: { workload: { call: healthy } }
  pool-guarded:
    model: pool
    threads: 50
    routes:
      dependent:
        workload:
          limit: { max: 10, when_full: reject, do: { timeout: { after: 100ms, do: { call: hung } } } }
      independent: { workload: { call: healthy } }
load: { rates: [400], duration: 3s, timeout: 10s }
repeats: 3
