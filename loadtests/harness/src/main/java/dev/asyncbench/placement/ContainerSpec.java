package dev.asyncbench.placement;

import dev.asyncbench.machine.ResourceLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A user's container to start, with its secrets filled in. */
public record ContainerSpec(
    String image,
    String imageId,
    List<String> arguments,
    Map<String, String> environment,
    ResourceLimits limits) {
  /**
   * For {@code docker create}. It is on the host's own network, so load takes the same path to it
   * as to a built-in model. Its variables come on standard input, where no process list shows them.
   */
  List<String> createArguments(String name, List<Integer> cpus) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "create",
                "--name",
                name,
                "--label",
                ContainerRemover.label(),
                "--pull",
                "never",
                "--network",
                "host",
                "--no-healthcheck",
                "--log-driver",
                "none",
                "--env-file",
                "/dev/stdin"));
    if (!cpus.isEmpty()) {
      words.add(
          "--cpuset-cpus=" + cpus.stream().map(String::valueOf).collect(Collectors.joining(",")));
    }
    if (limits.cpus() != null) {
      words.addAll(
          List.of(
              "--cpu-period=" + ResourceLimits.PERIOD_MICROS,
              "--cpu-quota=" + ResourceLimits.quotaMicros(limits.cpus())));
    }
    if (limits.memoryBytes() != null) {
      // A pod has no swap.
      words.addAll(
          List.of("--memory=" + limits.memoryBytes(), "--memory-swap=" + limits.memoryBytes()));
    }
    words.add(imageId);
    words.addAll(arguments);
    return words;
  }

  String environmentFile() {
    return environment.entrySet().stream()
        .map(variable -> variable.getKey() + "=" + variable.getValue() + "\n")
        .collect(Collectors.joining());
  }
}
