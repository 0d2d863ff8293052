package dev.asyncbench.service.steps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AdaptiveSizeTest {
  private final AdaptiveSize size = new AdaptiveSize(20);

  @Test
  void itMakesRoomForAHealthyBackendWithALongTail() {
    var random = new SplittableRandom(1);
    int limit = 20;
    for (int run = 0; run < 20_000; run++) {
      limit = size.after(Math.round(50e6 * Math.exp(random.nextGaussian())), Math.min(limit, 100));
      assertThat(run < 2000 || limit > 100).as("a limit of %s after %s runs", limit, run).isTrue();
    }
  }

  @Test
  void itFallsWhenLatencyRisesAndGrowsBackAfterwards() {
    int healthy = whileFull(20, 500, 50);
    int inTrouble = whileFull(healthy, 500, 1000);

    assertThat(healthy).isGreaterThan(50);
    assertThat(inTrouble).isLessThan(10);
    assertThat(whileFull(inTrouble, 500, 50)).isGreaterThan(25);
  }

  @Test
  void placesThatAreTakenAwayAreNotHandedOnAndNewOnesAre() {
    var permits = new Permits(2);
    permits.tryAcquire();
    permits.tryAcquire();
    CompletableFuture<Boolean> first = permits.acquire();
    CompletableFuture<Boolean> second = permits.acquire();

    permits.resize(1);
    permits.release();
    assertThat(first).isNotDone();
    permits.resize(2);

    assertThat(first).isDone();
    assertThat(second).isNotDone();
    assertThat(permits.held()).isEqualTo(2);
  }

  private int whileFull(int from, int runs, long millis) {
    int limit = from;
    for (int run = 0; run < runs; run++) {
      limit = size.after(millis * 1_000_000, limit);
    }
    return limit;
  }
}
