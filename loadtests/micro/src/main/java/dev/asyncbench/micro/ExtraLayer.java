package dev.asyncbench.micro;

import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.CompilerControl;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * A pending future handed up through {@code depth} layers, which either return it as it is or wait
 * for it and return a new one. It is then completed on the same thread, so no hand-over hides the
 * difference.
 */
@State(Scope.Thread)
public class ExtraLayer {
  private static final String ANSWER = "answer";

  @Param({"0", "1", "8"})
  public int depth;

  @Benchmark
  public String passThrough() {
    var source = new CompletableFuture<String>();
    return finish(source, passedUp(source, depth));
  }

  @Benchmark
  public String rewrap() {
    var source = new CompletableFuture<String>();
    return finish(source, rewrapped(source, depth));
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static CompletableFuture<String> passedUp(CompletableFuture<String> source, int layers) {
    return layers == 0 ? source : passedUp(source, layers - 1);
  }

  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  static CompletableFuture<String> rewrapped(CompletableFuture<String> source, int layers) {
    return layers == 0 ? source : rewrapped(source, layers - 1).thenApply(value -> value);
  }

  private static String finish(CompletableFuture<String> source, CompletableFuture<String> top) {
    source.complete(ANSWER);
    return top.join();
  }
}
