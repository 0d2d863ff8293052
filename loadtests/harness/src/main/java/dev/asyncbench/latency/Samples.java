package dev.asyncbench.latency;

import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Latency;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers latencies of single calls, from the rows that {@code where} picks. */
final class Samples {
  private static final Pattern ENDPOINT =
      Pattern.compile(
          "(?i)(.*[._ ])?(name|label|endpoint|path|url|uri|route|service|operation|transaction|handler|backend|api|target|series|request|method)");
  private static final Pattern OUTCOME = Pattern.compile("(?i)success|expected_response|status");
  private static final Pattern FAILED = Pattern.compile("(?i)false|KO|5\\d\\d");
  private static final int MOST_COUNTED = 100;
  private static final int MOST_NAMED = 4;

  private final LatencyFile file;
  private final Provenance provenance;
  private final LatencyValues values;
  private final RowSelection selection;
  private final Map<String, Set<String>> endpoints = new LinkedHashMap<>();
  private long present;
  private long blank;
  private long failed;

  Samples(LatencyFile file, RowFilter where, Provenance provenance, LatencyValues values) {
    this.file = file;
    this.provenance = provenance;
    this.values = values;
    this.selection = new RowSelection(file, where);
  }

  /** Whether a label says what was called or how it went, so that the user should hear of a mix. */
  static boolean isTelling(String key) {
    return ENDPOINT.matcher(key).matches() || OUTCOME.matcher(key).matches();
  }

  /** Counts a row that is no call. */
  void passOver() {
    present++;
  }

  void offer(Map<String, String> labels, String cell, @Nullable Duration unit, int line) {
    present++;
    if (!selection.keeps(labels)) {
      return;
    }
    if (cell.isEmpty()) {
      blank++;
      return;
    }
    values.add(cell, unit, line);
    boolean failure = false;
    for (Map.Entry<String, String> label : labels.entrySet()) {
      if (OUTCOME.matcher(label.getKey()).matches()) {
        failure |= FAILED.matcher(label.getValue()).matches();
      } else if (ENDPOINT.matcher(label.getKey()).matches()) {
        Set<String> seen = endpoints.computeIfAbsent(label.getKey(), _ -> new LinkedHashSet<>());
        if (seen.size() <= MOST_COUNTED) {
          // A query may hold a token, and this text is stored and shown.
          seen.add(label.getValue().split("\\?", 2)[0]);
        }
      }
    }
    failed += failure ? 1 : 0;
  }

  Latency.Measured measured() {
    selection.refuseMisses();
    double[] nanos = values.nanos();
    if (nanos.length == 0) {
      throw file.mistake(
          0,
          "no row that was picked has a latency. Check 'column' and 'where', or export a period with traffic.");
    }
    Arrays.sort(nanos);
    endpoints.entrySet().stream()
        .filter(endpoint -> endpoint.getValue().size() > 1)
        .min(Comparator.comparing(endpoint -> endpoint.getKey().equalsIgnoreCase("method")))
        .ifPresent(endpoint -> noteMix(endpoint.getKey(), endpoint.getValue()));
    if (failed > 0) {
      provenance.note("Failed calls among them: " + failed + ".");
    }
    if (blank > 0) {
      provenance.note("Rows left out for having no latency: " + blank + ".");
    }
    return provenance
        .rows(nanos.length, present)
        .of(Quantiles.ofSamples(nanos.length, rank -> nanos[(int) rank]));
  }

  private void noteMix(String key, Set<String> seen) {
    provenance.note(
        "The rows mix %s values of %s (%s%s); 'where' picks one."
            .formatted(
                seen.size() > MOST_COUNTED ? "over " + MOST_COUNTED : String.valueOf(seen.size()),
                UserText.quote(key),
                UserText.list(seen.stream().limit(MOST_NAMED).toList()),
                seen.size() > MOST_NAMED ? ", ..." : ""));
  }
}
