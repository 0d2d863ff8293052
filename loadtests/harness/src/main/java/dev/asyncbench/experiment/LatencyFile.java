package dev.asyncbench.experiment;

import dev.asyncbench.workload.Latency;
import java.util.Optional;

/** Reads {@code latency: { file: ... }}. */
final class LatencyFile {
  private LatencyFile() {}

  static Optional<Latency> read(Node node) {
    node.mistake("files of latencies cannot be read yet. Give p50 and p99.");
    return Optional.empty();
  }
}
