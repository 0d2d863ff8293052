package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.asyncbench.workload.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LargeRepliesTest {
  private static final Path COUNTS = Path.of("/proc/self/io");

  @Test
  void theAsyncClientMakesAboutAsManyReadsAsTheClassicOne() throws IOException {
    assumeTrue(Files.isReadable(COUNTS), "Skipped: this needs Linux's count of system calls");

    assertThat(readsFor(Model.UNDERTOW_ASYNC)).isLessThan(2 * readsFor(Model.POOL));
  }

  /** The fewest of several requests, since the first also reads classes. */
  private static long readsFor(Model model) throws IOException {
    try (var rig =
        new Rig(InThisJvm::new, model, List.of(backend("large", 0, 0, 1 << 20)), call("large"))) {
      long fewest = Long.MAX_VALUE;
      for (int request = 0; request < 5; request++) {
        long before = reads();
        byte[] body = rig.get(0).body();
        fewest = Math.min(fewest, reads() - before);
        assertThat(body).isEqualTo(rig.replyOf(0, "large"));
      }
      return fewest;
    }
  }

  private static long reads() throws IOException {
    return Files.readAllLines(COUNTS).stream()
        .filter(line -> line.startsWith("syscr:"))
        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }
}
