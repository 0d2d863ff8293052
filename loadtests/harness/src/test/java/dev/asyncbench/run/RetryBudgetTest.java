package dev.asyncbench.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** Each look at the machine takes one second of a clock that the test keeps. */
class RetryBudgetTest {
  private final StringWriter said = new StringWriter();
  private long seconds;

  @Test
  void itWaitsUntilTheMachineIsQuietAndNoLonger() {
    assertThat(budget(100).awaitQuiet(quietFrom(7))).isTrue();

    assertThat(seconds).isEqualTo(7);
    assertThat(said.toString()).containsOnlyOnce("waiting for a quiet machine").contains("1:40");
  }

  @Test
  void aMachineThatIsNeverQuietGetsTriesUntilThePlannedTimeIsSpentAgain() {
    RetryBudget budget = budget(60);
    int tries = 0;
    while (budget.awaitQuiet(quietFrom(Long.MAX_VALUE))) {
      tries++;
      budget.spend(Duration.ofSeconds(5));
    }

    assertThat(tries).isEqualTo(3);
    assertThat(seconds).as("waits of 20, 20 and 10").isEqualTo(50);
    assertThat(budget.awaitQuiet(quietFrom(0))).isFalse();
    assertThat(said.toString()).containsOnlyOnce("The 1:00 allowed for second tries is used up");
  }

  @Test
  void aShortRunStillGetsHalfAMinute() {
    RetryBudget budget = budget(5);
    budget.spend(Duration.ofSeconds(29));

    assertThat(budget.awaitQuiet(quietFrom(0))).isTrue();
    assertThat(budget.awaitQuiet(quietFrom(0))).isFalse();
  }

  private RetryBudget budget(int plannedSeconds) {
    return new RetryBudget(
        Duration.ofSeconds(plannedSeconds),
        new Progress(new PrintWriter(said)),
        () -> seconds * 1_000_000_000);
  }

  private BooleanSupplier quietFrom(long second) {
    return () -> ++seconds >= second;
  }
}
