package dev.asyncbench.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.claims.ClaimsStudy;
import dev.asyncbench.report.Report;
import dev.asyncbench.sizing.SizeStudy;
import dev.asyncbench.sweep.SweepStudy;
import java.nio.file.Path;
import java.util.List;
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

  @Test
  void claimsOfEachFormatOpenWhole() {
    Report first = new ClaimsStudy(STORED.resolve("claims-1")).report();
    Report second = new ClaimsStudy(STORED.resolve("claims-2")).report();

    assertThat(List.of(first, second)).allMatch(Report::complete);
    assertThat(first.files().get("verdicts.csv")).endsWith("detach-still-blocks,holds,holds,\n");
    assertThat(second.files().get("verdicts.csv")).endsWith("async-void,holds,,holds\n");
    assertThat(second.json()).containsPattern("(?s)\"recorded\".*\"recorded\"");
  }
}
