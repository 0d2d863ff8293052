package dev.asyncbench.service.steps;

import dev.asyncbench.workload.Step;
import java.util.function.Supplier;

/** The memory of one hold step. Any thread may call it. */
public final class HeldMemory {
  /** G1 gives a much larger array whole regions to itself, which can double what it costs. */
  private static final int CHUNK_BYTES = 16 * 1024;

  private static final int PAGE_BYTES = 4096;

  private final Supplier<byte[][]> source;

  HeldMemory(Step.Hold step) {
    Supplier<byte[][]> fresh = () -> allocate(step.bytes());
    source =
        switch (step.per()) {
          case REQUEST -> fresh;
          case THREAD -> ThreadLocal.withInitial(fresh)::get;
        };
  }

  /** A new copy, or this thread's. The caller keeps it reachable. */
  public Object take() {
    return source.get();
  }

  private static byte[][] allocate(int bytes) {
    byte[][] chunks = new byte[Math.ceilDiv(bytes, CHUNK_BYTES)][];
    for (int i = 0; i < chunks.length; i++) {
      chunks[i] = new byte[Math.min(CHUNK_BYTES, bytes - i * CHUNK_BYTES)];
      for (int page = 0; page < chunks[i].length; page += PAGE_BYTES) {
        chunks[i][page] = 1;
      }
    }
    return chunks;
  }
}
