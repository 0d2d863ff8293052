package dev.asyncbench.latency;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Latency;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Base64;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/** Reads an HdrHistogram interval log, and adds up the intervals of one tag. */
final class HdrIntervalLog {
  /** How every compressed histogram of whole numbers begins, in Base64. */
  private static final String COOKIE = "HIST";

  private static final Pattern INTERVAL = Pattern.compile(",\"?" + COOKIE + "[A-Za-z0-9+/]{12}");
  private static final int SNIFFED = 100_000;
  private static final String UNTAGGED = "untagged";

  private HdrIntervalLog() {}

  static boolean isOne(String text) {
    return INTERVAL.matcher(text).region(0, Math.min(text.length(), SNIFFED)).find();
  }

  /**
   * The library's own log reader passes over a damaged line in silence, and has no line numbers.
   */
  static Latency.Measured read(String text, LatencyFile file) {
    Duration unit = file.unit();
    if (unit == null) {
      throw file.unitUnknown(0);
    }
    if (!file.where().isEmpty()) {
      throw file.mistake(
          0,
          "an HdrHistogram log has tags, not labels. Remove 'where', and name a tag with 'column'.");
    }
    long present = 0;
    long used = 0;
    Set<String> tags = new LinkedHashSet<>();
    var counts = new TreeMap<Long, Long>();
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next().strip();
      number++;
      if (line.isEmpty() || line.startsWith("#") || line.startsWith("\"StartTimestamp\"")) {
        continue;
      }
      String tag =
          line.startsWith("Tag=") ? line.split(",", 2)[0].substring("Tag=".length()) : UNTAGGED;
      tags.add(tag);
      present++;
      if (file.column() == null || tag.equals(file.column())) {
        used++;
        Histogram interval = decode(line, number, file);
        file.checkedNanos((double) interval.getMaxValue() * unit.toNanos(), number);
        interval
            .recordedValues()
            .forEach(
                step ->
                    counts.merge(
                        interval.medianEquivalentValue(step.getValueIteratedTo()),
                        step.getCountAtValueIteratedTo(),
                        Long::sum));
      }
    }
    if (file.column() == null ? tags.size() > 1 : !tags.contains(file.column())) {
      throw file.mistake(
          0,
          "it is not clear which series of the log to read. Set 'column' beside 'file' to one of its tags: %s."
              .formatted(UserText.list(tags)));
    }
    var byFirstRank = new TreeMap<Long, Long>();
    long total = 0;
    for (Map.Entry<Long, Long> count : counts.entrySet()) {
      byFirstRank.put(total, count.getKey() * unit.toNanos());
      total += count.getValue();
    }
    if (total <= 0) {
      throw file.mistake(0, "the log recorded no value. Export one from a period with traffic.");
    }
    return new Provenance(file, "an HdrHistogram log")
        .from("tag", file.column() == null ? tags.iterator().next() : file.column())
        .in(unit)
        .rows(used, present)
        .of(
            Quantiles.ofSamples(
                total, rank -> (double) requireNonNull(byFirstRank.floorEntry(rank)).getValue()));
  }

  private static Histogram decode(String line, int number, LatencyFile file) {
    try {
      byte[] bytes =
          Base64.getDecoder().decode(line.substring(line.lastIndexOf(',') + 1).replace("\"", ""));
      return Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(bytes), 0);
    } catch (DataFormatException | RuntimeException e) {
      throw file.mistake(
          number, "this line of the HdrHistogram log is damaged or cut short. Remove it.");
    }
  }
}
