package dev.asyncbench.machine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes a control group below this process's own, so that every limit on that one still holds. */
final class Subgroup {
  /** Takes the group's folders up to "--", and then a command. */
  private static final String ENTER =
      """
      while [ "$1" != -- ]; do echo $$ >"$1/cgroup.procs" || exit 126; shift; done
      shift; exec "$@"
      """;

  /**
   * Takes the group's folders. Its input ends however the runner does. The service then has five
   * seconds to stop, after which whatever is left in the group is killed.
   */
  private static final String REMOVE_AT_END_OF_INPUT =
      """
      trap '' HUP INT TERM
      read -r _
      tries=0
      for group; do
        while [ -d "$group" ] && ! rmdir "$group" && [ $((tries += 1)) -lt 150 ]; do
          [ $tries -lt 50 ] || kill -9 $(cat "$group/cgroup.procs")
          sleep 0.1
        done
      done
      """;

  private static final Pattern OURS =
      Pattern.compile(ControlGroup.NAME_PREFIX + "(\\d{1,18})-\\d+");

  private Subgroup() {}

  static ControlGroup create(GroupFolders parent, String name, ResourceLimits limits)
      throws IOException {
    parent.all().forEach(Subgroup::removeAbandoned);
    GroupFolders group = parent.map(folder -> folder.resolve(name));
    List<String> folders = group.all().stream().map(Path::toString).toList();
    Process remover = startRemover(folders);
    Runnable remove =
        () -> {
          try {
            remover.getOutputStream().close();
          } catch (IOException gone) {
            // It was killed, and the next run removes the group.
          }
          remover.onExit().join();
        };
    try {
      for (Path folder : group.all()) {
        Files.createDirectories(folder);
      }
      group.limit(limits);
    } catch (IOException refused) {
      remove.run();
      throw refused;
    }
    List<String> entry = new ArrayList<>(List.of("/bin/sh", "-c", ENTER, "asyncbench"));
    entry.addAll(folders);
    entry.add("--");
    return new ControlGroup(limits, group, List.copyOf(entry), remove);
  }

  /**
   * In a session of its own where it can be, so that a signal to the runner's whole job spares it.
   */
  private static Process startRemover(List<String> folders) throws IOException {
    List<String> command = new ArrayList<>();
    Stream.of("/usr/bin/setsid", "/bin/setsid")
        .filter(file -> Files.isExecutable(Path.of(file)))
        .findFirst()
        .ifPresent(command::add);
    command.addAll(List.of("/bin/sh", "-c", REMOVE_AT_END_OF_INPUT, "asyncbench"));
    command.addAll(folders);
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** Those of a runner that was killed with its remover. The kernel removes only an empty group. */
  private static void removeAbandoned(Path parent) {
    for (String name : KernelFiles.entries(parent.toString())) {
      Matcher ours = OURS.matcher(name);
      if (ours.matches() && ProcessHandle.of(Long.parseLong(ours.group(1))).isEmpty()) {
        var _ = parent.resolve(name).toFile().delete();
      }
    }
  }
}
