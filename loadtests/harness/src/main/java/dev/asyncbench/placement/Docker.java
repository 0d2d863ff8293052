package dev.asyncbench.placement;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The {@code docker} command, with whichever engine the user's environment points it at. */
public final class Docker {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  /** What a command printed, errors included. */
  public record Result(boolean succeeded, String output) {}

  private Docker() {}

  /** Gives what the command printed, and throws if it failed. */
  public static String run(String input, String... arguments) {
    Result result = attempt(input, arguments);
    if (!result.succeeded()) {
      throw new HarnessFailure(
          "`docker %s %s` failed: %s".formatted(arguments[0], arguments[1], result.output()));
    }
    return result.output();
  }

  public static Result attempt(String input, String... arguments) {
    Process process = start(List.of(arguments));
    var _ =
        process
            .onExit()
            .completeOnTimeout(process, TIMEOUT.toSeconds(), TimeUnit.SECONDS)
            .thenAccept(late -> late.toHandle().destroyForcibly());
    try {
      try (OutputStream stdin = process.getOutputStream()) {
        stdin.write(input.getBytes(UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return new Result(process.onExit().join().exitValue() == 0, output);
    } catch (IOException failure) {
      return new Result(false, String.valueOf(failure.getMessage()));
    }
  }

  public static Process start(List<String> arguments) {
    try {
      return new ProcessBuilder(Stream.concat(Stream.of("docker"), arguments.stream()).toList())
          .redirectErrorStream(true)
          .start();
    } catch (IOException missing) {
      throw new HarnessFailure(
          "A service with an image, and --on swarm, need the docker command, which could not be started. Install Docker's client.",
          missing);
    }
  }
}
