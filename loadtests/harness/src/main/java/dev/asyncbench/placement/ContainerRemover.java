package dev.asyncbench.placement;

import dev.asyncbench.machine.Machine;
import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sees that a container is removed, however the runner ends. */
final class ContainerRemover {
  private static final String LABEL = "asyncbench.runner";
  private static final String GRACE_SECONDS = "3";

  /**
   * Takes the container's name. Unless it is sent a line, the end of its input means that the
   * runner has died. It tries again, since the engine may still have been making the container.
   */
  private static final String REMOVE_AT_END_OF_INPUT =
      """
      trap '' HUP INT TERM
      read -r _ && exit
      for pause in 0 1 5; do sleep $pause; docker rm --force --volumes "$1" >/dev/null 2>&1; done
      """;

  /**
   * Starts that script as an orphan in a session of its own, so that it outlives a kill of the
   * runner's job or process tree. This shell stays for as long, or Java would close the input.
   */
  private static final String AS_ORPHAN =
      """
      cd / && exec 3<&0
      ( $(command -v setsid) sh -c "$1" asyncbench "$2" <&3 & ) | cat
      """;

  private final String name;
  private final Process watcher;

  /** Make it before the container. */
  ContainerRemover(String name) {
    this.name = name;
    removeAbandoned();
    try {
      watcher =
          new ProcessBuilder("/bin/sh", "-c", AS_ORPHAN, "asyncbench", REMOVE_AT_END_OF_INPUT, name)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException failure) {
      throw new HarnessFailure("A process could not be started: " + failure.getMessage(), failure);
    }
  }

  /** What marks a container as this runner's. */
  static String label() {
    return LABEL + "=" + userAndMachine() + "-" + ProcessHandle.current().pid();
  }

  /** If the engine does not remove it, the watcher goes on trying. */
  void remove() {
    Docker.attempt("", "stop", "-t", GRACE_SECONDS, name);
    boolean removed = Docker.attempt("", "rm", "--force", "--volumes", name).succeeded();
    try (OutputStream input = watcher.getOutputStream()) {
      if (removed) {
        input.write('\n');
      }
    } catch (IOException _) {
      // Ctrl-C has ended its shell, and so its input.
    }
  }

  /** Those of a runner that lost its watcher too, as when the machine was switched off. */
  private static void removeAbandoned() {
    Pattern ours = Pattern.compile("(\\w+) " + userAndMachine() + "-(\\d{1,18})");
    Docker.attempt(
            "",
            "ps",
            "--all",
            "--filter",
            "label=" + LABEL,
            "--format",
            "{{.ID}} {{.Label \"" + LABEL + "\"}}")
        .output()
        .lines()
        .map(ours::matcher)
        .filter(Matcher::matches)
        .filter(container -> ProcessHandle.of(Long.parseLong(container.group(2))).isEmpty())
        .forEach(container -> Docker.attempt("", "rm", "--force", "--volumes", container.group(1)));
  }

  private static String userAndMachine() {
    return Machine.digest(Machine.identity());
  }
}
