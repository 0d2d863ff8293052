package dev.asyncbench.latency;

import dev.asyncbench.input.DurationText;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What the words above a column say about it. */
record ColumnHeading(String text) {
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}']+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern LATENCY =
      Pattern.compile(
          "laten[cz].*|duration|elapsed|took|taken|rtt?|responsetime|dauer|dur[ée]e|antwortzeit");
  private static final Set<String> MOMENT =
      Set.of("timestamp", "stamp", "ts", "epoch", "date", "start", "end", "unix");
  private static final Set<String> SHARE =
      Set.of(
          "percentile",
          "percentiles",
          "quantile",
          "quantiles",
          "percent",
          "percentage",
          "pct",
          "perzentil",
          "quantil",
          "percentil",
          "centile");
  private static final Set<String> COUNT =
      Set.of("count", "counts", "frequency", "freq", "occurrences", "requests", "samples", "hits");
  private static final Pattern OTHER =
      Pattern.compile(
          "timestamp|stamp|ts|epoch|date|unix|status|code|k?bytes?|kb|size|length|id|port|threads?|v?users|vus|throughput|rps|errors?|failures?|retries|connections");
  private static final Pattern STATISTIC =
      Pattern.compile("avg|average|mean|median|max|maximum|minimum|stddev|stdev|quantile|pct");
  private static final Pattern PERCENTILE_OR_QUERY =
      Pattern.compile("(?i)(?<![a-z\\d])t?p\\(?\\d\\d|\\d\\d ?(th|percentile)|rate\\(");

  /** How surely this heads latencies: by name, by unit, by a vague word, or 0 for not at all. */
  int confidence() {
    List<String> words = words();
    if (words.stream().anyMatch(MOMENT::contains) || namesShares()) {
      return 0;
    }
    if (namesLatency()) {
      return 3;
    }
    return unit().isPresent() ? 2 : words.contains("value") ? 1 : 0;
  }

  boolean namesShares() {
    return words().stream().anyMatch(SHARE::contains)
        && text.chars().noneMatch(Character::isDigit)
        && !namesLatency()
        && unit().isEmpty();
  }

  boolean namesCounts() {
    return words().size() == 1 && COUNT.contains(words().getFirst());
  }

  /** Wider than {@link #namesCounts}: a column such as "retry count" passes too. */
  boolean mayNameCounts() {
    return words().stream().anyMatch(word -> COUNT.contains(word) || word.equals("calls"));
  }

  boolean namesBins() {
    return words().stream().anyMatch(word -> word.matches("buckets?|bins?|bounds?"));
  }

  /** Whether this heads the upper bounds of buckets, as Prometheus names them. */
  boolean namesBounds() {
    return !words().isEmpty()
        && words().getFirst().equals("le")
        && words().size() <= (unit().isPresent() ? 2 : 1);
  }

  /** Whether each value below sums up many calls, as an average or a percentile does. */
  boolean namesStatistic() {
    return PercentileLabels.labelled(text).isPresent()
        || PERCENTILE_OR_QUERY.matcher(text).find()
        || words().stream().anyMatch(word -> STATISTIC.matcher(word).matches());
  }

  /** Whether this heads numbers that are plainly not latencies, such as sizes or status codes. */
  boolean namesSomethingElse() {
    return !namesLatency()
        && unit().isEmpty()
        && (namesCounts() || words().stream().anyMatch(word -> OTHER.matcher(word).matches()));
  }

  /** Minutes and hours are left out: in a heading, "min" is a minimum. */
  Optional<Duration> unit() {
    List<Duration> units =
        words().stream()
            .flatMap(word -> DurationText.unit(word).stream())
            .filter(unit -> unit.toSeconds() <= 1)
            .distinct()
            .toList();
    return units.size() == 1 ? Optional.of(units.getFirst()) : Optional.empty();
  }

  private boolean namesLatency() {
    List<String> words = words();
    return words.stream().anyMatch(word -> LATENCY.matcher(word).matches())
        || (words.contains("response") && words.contains("time"));
  }

  private List<String> words() {
    // In "sample(s)" the s is a plural.
    return BETWEEN_WORDS
        .splitAsStream(text.replaceAll("(?i)(sample|request|value|call)\\(s\\)", "$1"))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }
}
