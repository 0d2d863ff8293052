package dev.asyncbench.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the advice of whole studies to what happened in them. {@code -Dstudies=2000} runs more. */
class StudiesTest {
  private static final int STUDIES = Integer.getInteger("studies", 40);
  private static final int FIRST_SEED = Integer.getInteger("studies.from", 0);

  @TempDir Path folder;

  @Test
  void adviceIsNeverGoodAgainstEvidenceAndFewHealthyServicesLoseTheirs() {
    Map<RandomStudy, RandomStudy.Result> results =
        IntStream.range(FIRST_SEED, FIRST_SEED + STUDIES)
            .parallel()
            .mapToObj(RandomStudy::of)
            .collect(Collectors.toMap(Function.identity(), this::run));
    List<String> healthy = those(results, (study, _) -> study.ill() == RandomStudy.Ill.NONE);
    List<String> lost =
        those(results, (study, result) -> study.ill() == RandomStudy.Ill.NONE && !result.good());
    List<String> wrong = those(results, StudiesTest::againstEvidence);
    System.out.printf(
        "%d studies: %d with evidence of an ill, %d of them wrong; %d healthy, %d of them without their answer%n",
        STUDIES,
        those(results, (_, result) -> result.evidence()).size(),
        wrong.size(),
        healthy.size(),
        lost.size());

    assertThat(wrong).isEmpty();
    assertThat(lost).hasSizeLessThan((int) Math.ceil(0.05 * healthy.size()));
    assertThat(results.keySet()).map(RandomStudy::kind).contains(RandomStudy.Kind.values());
    assertThat(results.keySet()).map(RandomStudy::ill).contains(RandomStudy.Ill.values());
  }

  private static boolean againstEvidence(RandomStudy study, RandomStudy.Result result) {
    boolean damaged =
        study.ill() == RandomStudy.Ill.STAYS_DAMAGED
            || study.ill() == RandomStudy.Ill.SUFFERS_ON_ONE_ROUTE;
    return (result.good() && result.evidence()) || (result.recovered() && damaged);
  }

  private RandomStudy.Result run(RandomStudy study) {
    try {
      return study.run(Files.createDirectory(folder.resolve(Long.toString(study.seed()))));
    } catch (IOException | RuntimeException failure) {
      throw new AssertionError(study.toString(), failure);
    }
  }

  private static List<String> those(
      Map<RandomStudy, RandomStudy.Result> results,
      BiPredicate<RandomStudy, RandomStudy.Result> test) {
    return results.entrySet().stream()
        .filter(each -> test.test(each.getKey(), each.getValue()))
        .map(each -> each.getKey() + " " + each.getValue().answer() + "\n")
        .toList();
  }
}
