package dev.asyncbench.micro;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A request that borrows a buffer. Each operation is one request, handed to a thread and awaited.
 */
@State(Scope.Thread)
public class ThreadLocalCache {
  static final int BYTES = 64 << 10;
  private static final ThreadLocal<byte[]> CACHED = ThreadLocal.withInitial(() -> new byte[BYTES]);

  private final byte[] shared = new byte[BYTES];
  private final ExecutorService pool = Executors.newSingleThreadExecutor();

  @Benchmark
  public byte[] pooled() {
    return CompletableFuture.supplyAsync(CACHED::get, pool).join();
  }

  @Benchmark
  public byte[] virtual() {
    return CompletableFuture.supplyAsync(CACHED::get, Thread::startVirtualThread).join();
  }

  /** The buffer belongs to no thread, as when it comes from a pool of buffers. */
  @Benchmark
  public byte[] virtualShared() {
    return CompletableFuture.supplyAsync(() -> shared, Thread::startVirtualThread).join();
  }

  @TearDown
  public void stop() {
    pool.close();
  }
}
