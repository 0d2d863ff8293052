package dev.asyncbench.micro;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * What an asynchronous signature costs when the answer is already there. Every method fetches a
 * value and adds one to it. The value is an existing object, so only the futures allocate.
 */
@State(Scope.Thread)
public class FastPath {
  private final ExecutorService elsewhere = Executors.newSingleThreadExecutor();
  private final AtomicReference<Integer> stored = new AtomicReference<>(41);

  @Benchmark
  public Integer plain() {
    return next(fetch());
  }

  @Benchmark
  public Integer completed() {
    return fetchCompleted().thenApply(FastPath::next).join();
  }

  /** The compiler sees the whole call, and may remove the futures. */
  @Benchmark
  public Integer completedInlined() {
    return CompletableFuture.completedFuture(stored.get()).thenApply(FastPath::next).join();
  }

  /** The answer comes from another thread, after the continuation has been attached. */
  @Benchmark
  public Integer suspended() {
    var pending = new CompletableFuture<Integer>();
    CompletableFuture<Integer> result = pending.thenApply(FastPath::next);
    elsewhere.execute(() -> pending.complete(fetch()));
    return result.join();
  }

  @TearDown
  public void stop() {
    elsewhere.close();
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private Integer fetch() {
    return requireNonNull(stored.get());
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  private CompletableFuture<Integer> fetchCompleted() {
    return CompletableFuture.completedFuture(requireNonNull(stored.get()));
  }

  private static Integer next(Integer value) {
    return value + 1;
  }
}
