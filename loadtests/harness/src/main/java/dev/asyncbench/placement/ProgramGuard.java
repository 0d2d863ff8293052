package dev.asyncbench.placement;

import dev.asyncbench.machine.Posix;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The parent of a user's program. When its standard input ends, as it does however the runner ends,
 * it stops the program's whole process tree.
 */
final class ProgramGuard {
  private static final Duration GRACE = Duration.ofSeconds(3);
  private static final int CANNOT_START = 127;

  /** Whether the program's end is our doing, and so no news for its log. */
  private static volatile boolean stopping;

  private ProgramGuard() {}

  public static void main(String[] command) throws InterruptedException {
    Posix.adoptOrphans();
    Runtime.getRuntime().addShutdownHook(new Thread(ProgramGuard::stopTree));
    Process program;
    try {
      // Its input is a pipe that stays open, since some servers stop at the end of theirs.
      var builder =
          new ProcessBuilder(command)
              .redirectOutput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      UserEnvironment.restore(builder.environment());
      program = builder.start();
    } catch (IOException failure) {
      System.err.println(failure.getMessage());
      System.exit(CANNOT_START);
      return;
    }
    Thread.ofPlatform().daemon().start(ProgramGuard::exitAtEndOfInput);
    int status = program.waitFor();
    if (status == 0) {
      awaitAdopted();
    }
    if (!stopping) {
      System.err.println("[the program ended with status " + status + "]");
    }
    System.exit(status);
  }

  /**
   * A start script may leave its server in the background. Then the program ends when that does.
   */
  private static void awaitAdopted() {
    while (ProcessHandle.current().children().findAny().isPresent()) {
      ProcessHandle.current().children().forEach(process -> process.onExit().join());
    }
  }

  private static void exitAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // The same as its end.
    }
    System.exit(0);
  }

  private static void stopTree() {
    stopping = true;
    List<ProcessHandle> tree = ProcessHandle.current().descendants().toList();
    tree.forEach(ProcessHandle::destroy);
    long deadline = System.nanoTime() + GRACE.toNanos();
    while (tree.stream().anyMatch(ProgramGuard::running) && System.nanoTime() < deadline) {
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
    Stream.concat(tree.stream(), ProcessHandle.current().descendants())
        .forEach(ProcessHandle::destroyForcibly);
  }

  /** An adopted process that has ended is alive until it is reaped, but no longer has a command. */
  private static boolean running(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
