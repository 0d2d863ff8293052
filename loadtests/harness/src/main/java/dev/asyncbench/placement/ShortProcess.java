package dev.asyncbench.placement;

import dev.asyncbench.machine.Shutdown;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A child process that has been run to its end, with what it printed. */
public record ShortProcess(int status, List<String> lines) {
  /**
   * However this ends, even by the harness being stopped, the child and its own children end too.
   */
  public static ShortProcess run(ProcessBuilder builder, Duration limit) throws IOException {
    Process process = builder.redirectErrorStream(true).start();
    List<String> lines = Collections.synchronizedList(new ArrayList<>());
    try (var child = new Child(process, lines::add, () -> {});
        var _ = Shutdown.hook(child::kill)) {
      process.onExit().completeOnTimeout(process, limit.toMillis(), TimeUnit.MILLISECONDS).join();
      if (child.alive()) {
        child.kill();
        throw new HarnessFailure(
            "%s did not end within %d s, and was stopped."
                .formatted(builder.command().getFirst(), limit.toSeconds()));
      }
    }
    return new ShortProcess(process.exitValue(), List.copyOf(lines));
  }

  /** The end of what it printed, to follow the news that it failed. */
  public String tail() {
    var log = new ChildLog(line -> line);
    lines.forEach(log::add);
    return log.tail();
  }
}
