package dev.asyncbench.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Watches real processes. All but this test's are passed over by name, as the machine may be busy.
 */
@EnabledOnOs(OS.LINUX)
class ProcessWatchTest {
  /** The kernel puts a name in brackets, and does not escape it. */
  private static final String NAME = "a) b (c";

  private static final String SPIN = "while :; do :; done";

  @TempDir Path folder;
  private Path shell;
  private Process idle;
  private Process process;

  @BeforeEach
  void nameAShell() throws IOException {
    shell = Files.createSymbolicLink(folder.resolve(NAME), Path.of("/bin/sh"));
    idle = new ProcessBuilder("cat").start();
  }

  @AfterEach
  void end() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    idle.destroyForcibly();
  }

  @Test
  void aProcessThatWasSeenOnceIsNamedThoughItHasEnded() throws Exception {
    ProcessWatch watch = watchFor(idle.toHandle());
    process = new ProcessBuilder(shell.toString(), "-c", SPIN).start();
    awaitWork(process.toHandle());
    watch.look();
    process.destroyForcibly().waitFor();

    assertThat(watch.busiest())
        .singleElement()
        .returns(NAME, OtherProcess::name)
        .returns(process.pid(), OtherProcess::id)
        .returns(false, OtherProcess::byChildren);
  }

  @Test
  void ourOwnDescendantsAndTimeUsedEarlierDoNotCount() throws Exception {
    ProcessWatch ofThisJvm = watchFor(ProcessHandle.current());
    process = new ProcessBuilder(shell.toString(), "-c", SPIN).start();
    awaitWork(process.toHandle());
    assertThat(ofThisJvm.busiest()).isEmpty();

    new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()).start().waitFor();
    assertThat(watchFor(idle.toHandle()).busiest()).isEmpty();
  }

  @Test
  void aCommandThatCameAndWentUnseenIsKnownByItsParent() throws Exception {
    ProcessWatch watch = watchFor(idle.toHandle());
    process =
        new ProcessBuilder(shell.toString(), "-c", "sh -c '" + SPIN + "'; echo ended; read line")
            .start();
    ProcessHandle child =
        await().until(() -> process.children().findFirst(), each -> each.isPresent()).orElseThrow();
    awaitWork(child);
    child.destroyForcibly();
    assertThat(process.inputReader().readLine()).isEqualTo("ended");

    assertThat(watch.busiest())
        .singleElement()
        .returns(process.pid(), OtherProcess::id)
        .returns(true, OtherProcess::byChildren);
  }

  private static ProcessWatch watchFor(ProcessHandle ours) {
    return new ProcessWatch(List.of(ours), name -> !name.equals(NAME));
  }

  private static void awaitWork(ProcessHandle busy) {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> busy.info().totalCpuDuration().orElseThrow().toMillis() > 150);
  }
}
