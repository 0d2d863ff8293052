package dev.asyncbench.placement;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.experiment.Pod;
import dev.asyncbench.store.RunStore;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class LaunchTest {
  @Test
  void addedFlagsComeLastSoThatTheyWinAndChangeNothingElse() {
    Launch usual = Launch.onThisMachine(RoleKind.SERVICE);

    Launch profiled = usual.plusFlags(List.of("-XX:+DebugNonSafepoints"));

    assertThat(profiled.runtimeFlags())
        .startsWith(usual.runtimeFlags().toArray(String[]::new))
        .endsWith("-XX:+DebugNonSafepoints");
    assertThat(profiled.cpus()).isEqualTo(usual.cpus());
  }

  /** Runs store these, and one whose flags differ from this machine's is not resumed. */
  @Test
  void aServicesFlagsAreThoseOfTheStoredRuns() {
    String flags = String.join(" ", Launch.onThisMachine(RoleKind.SERVICE).runtimeFlags());

    assertThat(
            RunStore.open(Path.of("src/test/resources/stored/format-2"))
                .environment()
                .facts()
                .values())
        .contains(flags);
  }

  @Test
  void aPodsMemoryOrFlagsTakeThePlaceOfTheUsualHeapAndCollector() {
    Launch usual = Launch.onThisMachine(RoleKind.SERVICE);
    assertThat(usual.inPod(Pod.NONE)).isEqualTo(usual);
    assertThat(usual.inPod(new Pod(0.5, null, List.of())).runtimeFlags())
        .isEqualTo(usual.runtimeFlags());
    assertThat(usual.inPod(new Pod(null, 1L << 29, List.of())).runtimeFlags())
        .noneMatch(flag -> flag.matches("-Xm.*|.*GC"));
    assertThat(usual.inPod(new Pod(null, null, List.of("-XX:+UseZGC"))).runtimeFlags())
        .contains("-Xmx2g", "-XX:+UseZGC")
        .doesNotContain("-XX:+UseG1GC");
    assertThat(usual.inPod(new Pod(null, null, List.of("-Xmx64m"))).runtimeFlags())
        .contains("-XX:+UseG1GC")
        .filteredOn(flag -> flag.startsWith("-Xm"))
        .containsExactly("-Xmx64m");
  }
}
