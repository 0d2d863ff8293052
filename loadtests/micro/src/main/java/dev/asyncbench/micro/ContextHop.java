package dev.asyncbench.micro;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Where the code after an await resumes: on the thread that completed the future, or on a context,
 * which here is an executor with one thread. Each score is the time for one resumption.
 */
@State(Scope.Thread)
public class ContextHop {
  static final int LOOP = 1_000;

  private final ExecutorService context = Executors.newSingleThreadExecutor();

  @Benchmark
  public Integer inline() {
    var pending = new CompletableFuture<Integer>();
    CompletableFuture<Integer> resumed = pending.thenApply(ContextHop::next);
    pending.complete(0);
    return resumed.join();
  }

  /** The score includes waking the caller again, so it overstates a single hop. */
  @Benchmark
  public Integer idle() {
    return hopTo(context);
  }

  @Benchmark
  public Integer busy(BusyContext busy) {
    return hopTo(busy);
  }

  /** A loop that runs on the context and goes back through its queue at every turn. */
  @Benchmark
  @OperationsPerInvocation(LOOP)
  public Integer tightLoop() {
    var pending = new CompletableFuture<Integer>();
    CompletableFuture<Integer> last = pending;
    for (int turn = 0; turn < LOOP; turn++) {
      last = last.thenApplyAsync(ContextHop::next, context);
    }
    pending.complete(0);
    return last.join();
  }

  @Benchmark
  @OperationsPerInvocation(LOOP)
  public Integer tightLoopInline() {
    var pending = new CompletableFuture<Integer>();
    CompletableFuture<Integer> last = pending;
    for (int turn = 0; turn < LOOP; turn++) {
      last = last.thenApply(ContextHop::next);
    }
    pending.complete(0);
    return last.join();
  }

  @Benchmark
  public Integer ioInline(SlowEcho echo) {
    return echo.call().thenApply(ContextHop::next).join();
  }

  @Benchmark
  public Integer ioHop(SlowEcho echo) {
    return echo.call().thenApplyAsync(ContextHop::next, context).join();
  }

  @TearDown
  public void stop() {
    context.close();
  }

  private static Integer hopTo(Executor target) {
    var pending = new CompletableFuture<Integer>();
    CompletableFuture<Integer> resumed = pending.thenApplyAsync(ContextHop::next, target);
    pending.complete(0);
    return resumed.join();
  }

  private static Integer next(Integer value) {
    return value + 1;
  }
}
