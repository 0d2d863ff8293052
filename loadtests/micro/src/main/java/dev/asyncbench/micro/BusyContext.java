package dev.asyncbench.micro;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** A context whose one thread always has a piece of other work running or queued. */
@State(Scope.Thread)
public class BusyContext implements Executor {
  private static final long TOKENS_PER_PIECE = 250_000;

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private volatile boolean stopped;

  @Setup
  public void start() {
    thread.execute(this::work);
  }

  @Override
  public void execute(Runnable task) {
    thread.execute(task);
  }

  @TearDown
  public void stop() {
    // Shutting down from its own thread means that no piece is half way to queueing the next.
    stopped = true;
  }

  private void work() {
    Blackhole.consumeCPU(TOKENS_PER_PIECE);
    if (stopped) {
      thread.shutdown();
    } else {
      thread.execute(this::work);
    }
  }
}
