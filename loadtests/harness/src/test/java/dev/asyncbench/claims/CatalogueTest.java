package dev.asyncbench.claims;

import static dev.asyncbench.claims.SampleClaim.AHEAD;
import static dev.asyncbench.claims.SampleClaim.TIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.analysis.Estimate;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.workload.RuntimeKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
  static final Path BUILT_IN = Path.of("../claims");

  private final Catalogue catalogue = new Catalogue(BUILT_IN);

  @TempDir Path directory;

  @Test
  void everyBuiltInClaimIsThereAndComplete() {
    List<Claim> claims = catalogue.selectForms(List.of(), List.of());

    assertThat(claims.stream().map(Claim::id))
        .contains(
"""
pool-ceiling no-thread always-faster wrapping-is-enough implicit-await connection-limit
database-bottleneck cpu-bound no-io concurrent-awaits as-completed slowest-wins bursts
cache-refresh outage sleep-vs-timer sync-over-async blocked-loop lost-errors
detach-still-blocks cap-in-flight fast-path extra-layer context-hop"""
                .split("\\s+", -1));
    assertThat(claims)
        .allSatisfy(
            claim -> {
              Claim first =
                  claims.stream()
                      .filter(each -> each.id().equals(claim.id()))
                      .findFirst()
                      .orElseThrow();
              assertThat(catalogue.argumentFor(claim)).isEqualTo(claim.id());
              assertThat(claim.file().getParent().endsWith("dotnet"))
                  .isEqualTo(claim.runtime() == RuntimeKind.DOTNET);
              assertThat(
                      List.of(
                          claim.dotnet() + claim.jvm(),
                          claim.conditions(),
                          first.wording().title()))
                  .doesNotContain("");
              assertThat(List.of(claim.statement(), claim.group()))
                  .containsExactly(first.statement(), first.group());
              assertThat(claim.subject().repeats()).isGreaterThanOrEqualTo(Estimate.FEWEST_TRIALS);
            });
  }

  @Test
  void theShortSetIsPlannedToTakeUnderAQuarterOfAnHourOnBothRuntimes() {
    List<Claim> headline = catalogue.selectForms(List.of(Catalogue.HEADLINE), List.of());

    assertThat(headline.stream().map(Claim::runtime)).contains(RuntimeKind.values());
    assertThat(headline.stream().map(ClaimsRun::estimate).reduce(Duration.ZERO, Duration::plus))
        .isLessThan(Duration.ofMinutes(15));
  }

  @Test
  void theReferenceHasEveryFormWithItsPresentTestAndWording() throws IOException {
    ClaimsFolder reference = ClaimsFolder.open(Path.of("../../results/reference/claims"));
    for (Claim claim : catalogue.selectForms(List.of(), List.of())) {
      ClaimsFolder.Entry entry =
          reference.lastRecording(claim).orElseThrow(() -> new AssertionError(claim.file()));
      assertThat(reference.claim(entry).file()).hasSameTextualContentAs(claim.file());
    }
  }

  @Test
  void theExampleInTheManualIsValid() throws IOException {
    Matcher example =
        Pattern.compile("(?s)```yaml\n(name: .*?)```")
            .matcher(Files.readString(Path.of("../../docs/claims.md")));
    assertThat(example.find()).isTrue();
    assertThat(SampleClaim.read(directory, example.group(1)).id()).isEqualTo("bigger-pool");
  }

  @Test
  void anUnknownIdListsTheKnownOnes() {
    assertThatThrownBy(() -> catalogue.select(List.of("pool-celing"), List.of()))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("pool-celing", "pool-ceiling");
  }

  @Test
  void twoClaimsCannotShareAFolder() throws IOException {
    Path file = SampleClaim.read(directory, SampleClaim.text("../No IO", TIED, AHEAD)).file();
    assertThatThrownBy(() -> catalogue.select(List.of("no-io", file.toString()), List.of()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("both have the id 'no-io'");
  }

  @Test
  void aDifferenceTakesANegativeTime() throws IOException {
    String check = "{ metric: p50, of: netty, minus: pool, at: 200, above: -1.5ms, below: 2s }";
    Check read =
        SampleClaim.read(directory, SampleClaim.text("sample", TIED, check)).criterion().getFirst();
    assertThat(List.of(read.above(), read.below())).containsExactly(-1.5, 2000.0);
    assertThat(read.other()).isEqualTo(new Arm("pool", 200.0, "all"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          { metric: p50, of: nety, at: 200, below: 1s }                         | Did you mean 'netty'
          { metric: p50, of: netty, below: 1s }                                 | several levels
          { metric: p50, of: netty, at: 201, below: 1s }                        | 200, 350, 600
          { metric: p50, of: netty, at: 200 }                                   | cannot fail
          { metric: p50, of: netty, at: 200, above: 2s, below: 1s }             | no room
          { metric: p50, of: netty, at: 200, below: 5 }                         | no unit
          { metric: p50, of: netty, at: 200, above: -1s }                       | only a difference
          { metric: p50, of: netty, at: 200, over: { at: 200 }, below: 1 }      | against itself
          { metric: p50, of: netty, at: 200, over: pool, minus: pool, below: 1 }| ratio or a difference
          { metric: p50, of: netty, at: 200, over: { route: x }, below: 1 }     | that route
          { metric: slow_share, of: netty, at: 200, below: 1% }                 | load.slow
          { metric: time, of: netty, at: 200, below: 1 }                        | not known
          fast                                                                  | expected keys
          """)
  void aMistakenCheckIsExplainedAtItsLine(String check, String explanation) {
    assertThatThrownBy(() -> SampleClaim.read(directory, SampleClaim.text("sample", TIED, check)))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("sample.yaml:4", explanation);
  }

  @Test
  void aClaimNeedsACriterionAndAControl() {
    String text = SampleClaim.text("sample", TIED).replaceAll(" +control: .*\n", "");
    assertThatThrownBy(() -> SampleClaim.read(directory, text))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("nothing could fail", "'control' is missing");
  }

  @Test
  void aPlainExperimentIsNotAClaim() {
    assertThatThrownBy(() -> ClaimReader.read(Path.of("../experiments/default.yaml"), List.of()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("'claim' is missing");
  }

  @Test
  void aBenchmarkNameCannotBecomeAnOptionOrAPattern() throws IOException {
    String text =
        Files.readString(BUILT_IN.resolve("fast-path.yaml"))
            .replace("class: FastPath", "class: '-jvm .*'");
    assertThatThrownBy(() -> SampleClaim.read(directory, text))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("simple Java name");
  }
}
