package dev.asyncbench.micro;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Methods that are compared must do the same work, and differ only in the way that they claim. */
class BenchmarksTest {
  @Test
  void everyPathGivesTheSameAnswer() {
    var paths = new FastPath();
    assertThat(
            List.of(paths.plain(), paths.completed(), paths.completedInlined(), paths.suspended()))
        .containsOnly(42);
    paths.stop();
  }

  @Test
  void onlyRewrappingMakesNewFutures() {
    var source = new CompletableFuture<String>();
    assertThat(ExtraLayer.passedUp(source, 8)).isSameAs(source);
    assertThat(ExtraLayer.rewrapped(source, 0)).isSameAs(source);
    CompletableFuture<String> top = ExtraLayer.rewrapped(source, 8);
    assertThat(top).isNotSameAs(source).isNotDone();
    source.complete("done");
    assertThat(top).isCompletedWithValue("done");
  }

  @Test
  void everyHopResumesOnce() throws IOException {
    var hops = new ContextHop();
    var busy = new BusyContext();
    var echo = new SlowEcho();
    busy.start();
    assertThat(List.of(hops.inline(), hops.idle(), hops.busy(busy))).containsOnly(1);
    assertThat(List.of(hops.tightLoop(), hops.tightLoopInline())).containsOnly(ContextHop.LOOP);
    assertThat(List.of(hops.ioInline(echo), hops.ioHop(echo))).containsOnly(SlowEcho.BYTE + 1);
    busy.stop();
    echo.stop();
    hops.stop();
  }

  @Test
  void everyRequestGetsABufferOfTheSameSize() {
    var requests = new ThreadLocalCache();
    assertThat(List.of(requests.pooled(), requests.virtual(), requests.virtualShared()))
        .allMatch(buffer -> buffer.length == ThreadLocalCache.BYTES);
    assertThat(requests.pooled()).isSameAs(requests.pooled());
    requests.stop();
  }
}
