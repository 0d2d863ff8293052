package dev.asyncbench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetryTest {
  @Test
  void pausesGrowUpToADayAndFullJitterTakesAShareOfEach() {
    assertThat(
            IntStream.of(1, 2, 3, 9999)
                .mapToObj(
                    n -> retry(100, Step.Retry.Jitter.NONE).pauseAfter(n, () -> 0.25).toMillis()))
        .containsExactly(100L, 200L, 400L, 86_400_000L);
    assertThat(retry(100, Step.Retry.Jitter.FULL).pauseAfter(3, () -> 0.25)).hasMillis(100);
    assertThat(retry(0, Step.Retry.Jitter.NONE).pauseAfter(9999, () -> 1)).isZero();
  }

  @Test
  void afterAnyPastAnOutageGetsItsShareOfRetriesAndAtMostWhatWasSaved() {
    var random = new SplittableRandom(1);
    for (double share : List.of(0.01, 0.1, 0.2, 1.0)) {
      var tokens = new RetryTokens(new Step.Retry.Budget(0, share));
      IntStream.range(0, random.nextInt(10_000)).forEach(_ -> tokens.earn());
      int retries = 0;
      for (int first = 0; first < 1000; first++) {
        tokens.earn();
        while (tokens.spend()) {
          retries++;
        }
      }
      assertThat(retries)
          .isBetween((int) (1000 * share), (int) (1000 * share) + RetryTokens.MOST_SAVED);
    }
  }

  private static Step.Retry retry(int millis, Step.Retry.Jitter jitter) {
    return new Step.Retry(3, Duration.ofMillis(millis), new Step.Call("a"), 2, jitter, null);
  }
}
