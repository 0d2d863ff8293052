package dev.asyncbench.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
  @ParameterizedTest
  @CsvSource({
    "250ms,PT0.25S",
    "1.5 s,PT1.5S",
    ".5s,PT0.5S",
    "2 Minutes,PT2M",
    "20µs,PT0.00002S",
    "1\u00a0h,PT1H",
    "0,PT0S"
  })
  void readsWhatPeopleType(String text, Duration expected) {
    assertThat(Durations.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "500",
        "1,5s",
        "1,000ms",
        "-1s",
        "1 fortnight",
        "",
        "25h",
        "99999999999999999999h",
        "1m30s"
      })
  void neverGuesses(String text) {
    assertThatThrownBy(() -> Durations.parse(text)).isInstanceOf(BadInput.class);
  }

  @Test
  void formatsExactly() {
    assertThat(Stream.of(500, 1500, 90_000, 120_000).map(Duration::ofMillis).map(Durations::format))
        .containsExactly("500ms", "1.5s", "90s", "2m");
    var random = new SplittableRandom(1);
    for (int i = 0; i < 2_000; i++) {
      var duration =
          Duration.ofNanos(random.nextLong(80_000) * (long) Math.pow(10, random.nextInt(10)));
      assertThat(Durations.parse(Durations.format(duration))).isEqualTo(duration);
    }
  }
}
