# yaml-language-server: $schema=../experiment.schema.json
# Each route has a limit of its own, and so is a queue of its own at 80% of its ceiling.
# Many queues side by side give a precise mean sooner than one would.
# M/D/1 at 100 ms waits 200 ms on average, and M/M/5 waits 55.4 ms. Read limit_wait_ms.
name: queues
question: Do mean waits agree with M/D/1 and M/M/c?

backends:
  fixed: { latency: 100ms }
  exponential: { latency: { file: exponential.csv } }

services:
  md1:
    model: netty
    routes:
      r1: &md1 { workload: { limit: { max: 1, do: { call: fixed } } } }
      r2: *md1
      r3: *md1
      r4: *md1
      r5: *md1
      r6: *md1
      r7: *md1
      r8: *md1
      r9: *md1
      r10: *md1
      r11: *md1
      r12: *md1
      r13: *md1
      r14: *md1
      r15: *md1
      r16: *md1
      r17: *md1
      r18: *md1
      r19: *md1
      r20: *md1
      r21: *md1
      r22: *md1
      r23: *md1
      r24: *md1
      r25: *md1
      r26: *md1
      r27: *md1
      r28: *md1
      r29: *md1
      r30: *md1
      r31: *md1
      r32: *md1
      r33: *md1
      r34: *md1
      r35: *md1
      r36: *md1
      r37: *md1
      r38: *md1
      r39: *md1
      r40: *md1
      r41: *md1
      r42: *md1
      r43: *md1
      r44: *md1
      r45: *md1
      r46: *md1
      r47: *md1
      r48: *md1
      r49: *md1
      r50: *md1
  mm5:
    model: virtual
    routes:
      r1: &mm5 { workload: { limit: { max: 5, do: { call: exponential } } } }
      r2: *mm5
      r3: *mm5
      r4: *mm5
      r5: *mm5
      r6: *mm5
      r7: *mm5
      r8: *mm5
      r9: *mm5
      r10: *mm5

load: { rates: [400], duration: 100s }
