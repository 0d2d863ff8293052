package dev.asyncbench.containers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** An outside program, run to its end. */
public record Program(int status, String output) {
  public static Program run(Path directory, Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment);
    Process process = builder.start();
    process.getOutputStream().close();
    var _ =
        process
            .onExit()
            .completeOnTimeout(process, 10, TimeUnit.MINUTES)
            .thenAccept(late -> late.toHandle().destroy());
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Program(process.waitFor(), output.strip());
  }

  /** What a command that must succeed printed. */
  public static String output(String... command) throws IOException, InterruptedException {
    return run(Path.of("."), Map.of(), command).succeeded();
  }

  public String succeeded() {
    assertThat(status).as(output).isZero();
    return output;
  }
}
