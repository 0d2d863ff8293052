package dev.asyncbench.profile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.Trial;
import dev.asyncbench.workload.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfilesIT {
  private static final String SECRET = "not-for-the-recording";

  @TempDir Path folder;

  @Test
  void recordsOneWindowAndNoSecret() throws IOException {
    Files.writeString(
        folder.resolve("e.yaml"),
        """
        name: busy
        backends:
          db: { latency: 200ms }
        workload:
          - compute: 2ms
          - call: db
        services:
          "<i>v</i>": { model: virtual }
        load: { rates: [100], duration: 1s, warmup: 1s }
        """);
    try (Cli cli =
        Cli.start(
            folder,
            List.of(),
            Map.of("TOKEN", SECRET),
            "run",
            "e.yaml",
            "--quick",
            "--profile",
            "--out",
            "out")) {
      assertThat(cli.status()).as(cli.err()).isIn(0, 3);
    }
    Path out = folder.resolve("out");
    List<Trial> trials = RunStore.open(out).trials();
    assertThat(trials).hasSize(1);
    Path recording = out.resolve("profiles/i-v-i.jfr");
    assertThat(recording)
        .content(java.nio.charset.StandardCharsets.ISO_8859_1)
        .doesNotContain(SECRET, "service.jar", "-Xmx", "asyncbench-profile");
    List<Instant> ends =
        RecordingFile.readAllEvents(recording).stream()
            .map(RecordedEvent::getEndTime)
            .sorted()
            .toList();
    assertThat(Duration.between(ends.getFirst(), ends.getLast()))
        .isLessThanOrEqualTo(Duration.ofSeconds(1));
    assertThat(RecordingFile.readAllEvents(recording)).anyMatch(ProfilesIT::computes);
    assertThat(out.resolve("profiles/i-v-i.html"))
        .content(UTF_8)
        .contains("&lt;i&gt;v", "Work.")
        .doesNotContain("<i>v", " src=");
  }

  private static boolean computes(RecordedEvent event) {
    return event.getStackTrace() != null
        && event.getStackTrace().getFrames().stream()
            .anyMatch(frame -> frame.getMethod().getType().getName().equals(Work.class.getName()));
  }
}
