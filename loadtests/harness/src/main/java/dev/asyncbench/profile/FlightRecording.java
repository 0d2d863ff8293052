package dev.asyncbench.profile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;

/** A Flight Recorder file that a service's JVM writes as it exits, in a folder of its own. */
final class FlightRecording implements AutoCloseable {
  static final String CPU_SAMPLE = "jdk.CPUTimeSample";
  static final String JAVA_SAMPLE = "jdk.ExecutionSample";

  /**
   * Only these events are on. The JDK's own settings would add the environment, the system
   * properties and every command line on the machine, and runs are passed around.
   */
  private static final Map<String, List<String>> EVENTS =
      Map.ofEntries(
          Map.entry(CPU_SAMPLE, List.of("throttle=1ms", "stackTrace=true")),
          Map.entry(JAVA_SAMPLE, List.of("period=2ms")),
          Map.entry("jdk.ObjectAllocationSample", List.of("throttle=300/s", "stackTrace=true")),
          Map.entry("jdk.ThreadPark", List.of("threshold=10ms", "stackTrace=true")),
          Map.entry("jdk.JavaMonitorEnter", List.of("threshold=1ms", "stackTrace=true")),
          Map.entry("jdk.VirtualThreadPinned", List.of("threshold=1ms", "stackTrace=true")),
          Map.entry("jdk.ThreadStart", List.of()),
          Map.entry("jdk.GarbageCollection", List.of()),
          Map.entry("jdk.GCPhasePause", List.of()),
          Map.entry("jdk.GCHeapSummary", List.of()),
          Map.entry("jdk.Compilation", List.of("threshold=10ms")),
          Map.entry("jdk.CPULoad", List.of("period=500ms")),
          Map.entry("jdk.JavaThreadStatistics", List.of("period=500ms")));

  private final Path folder;
  private final Path whole;

  FlightRecording() throws IOException {
    folder = Files.createTempDirectory("asyncbench-profile");
    whole = folder.resolve("whole.jfr");
  }

  List<String> jvmFlags() {
    var start =
        new StringBuilder(
            "-XX:StartFlightRecording:settings=none,dumponexit=true,filename=\"" + whole + "\"");
    EVENTS.forEach(
        (event, settings) -> {
          start.append(",+").append(event).append("#enabled=true");
          settings.forEach(setting -> start.append(",+").append(event).append('#').append(setting));
        });
    return List.of(
        start.toString(),
        "-XX:FlightRecorderOptions:stackdepth=256,repository=\"" + folder + "\"",
        "-XX:+UnlockDiagnosticVMOptions",
        "-XX:+DebugNonSafepoints");
  }

  /** False if the JVM was killed or crashed. */
  boolean written() throws IOException {
    return Files.exists(whole) && Files.size(whole) > 0;
  }

  /** Saves the events that ended between two moments, and gives the types among them. */
  Set<String> save(Instant from, Instant to, Path file) throws IOException {
    Set<String> types = new HashSet<>();
    try (var recording = new RecordingFile(whole)) {
      recording.write(
          file,
          (RecordedEvent event) -> {
            String type = event.getEventType().getName();
            boolean kept =
                EVENTS.containsKey(type)
                    && !event.getEndTime().isBefore(from)
                    && !event.getEndTime().isAfter(to);
            if (kept) {
              types.add(type);
            }
            return kept;
          });
    }
    return types;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
