package dev.asyncbench.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.report.Report;
import dev.asyncbench.sizing.SizeStudy;
import dev.asyncbench.sweep.SweepStudy;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A sweep and a sizing, as the first release that had them stored them. */
class StoredStudiesTest {
  private static final Path STORED = Path.of("src/test/resources/stored");

  @Test
  void aSweepOpensWhole() {
    Report sweep = new SweepStudy(STORED.resolve("sweep-1")).report();
    assertThat(sweep.complete()).isTrue();
    assertThat(sweep.files().get("sweep.csv").lines())
        .hasSize(9)
        .last()
        .asString()
        .endsWith(",200,500ms");
  }

  @Test
  void aSizingOpensWhole() {
    Report size = new SizeStudy(STORED.resolve("size-1")).report();
    assertThat(size.complete()).isTrue();
    assertThat(size.status()).isEqualTo(Report.Status.SHOWN);
    assertThat(size.files().get("size.csv"))
        .endsWith("web,services.web.threads,63,false,60,threads,61\n");
  }
}
