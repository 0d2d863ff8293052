package dev.asyncbench.latency;

import dev.asyncbench.input.InputException;
import dev.asyncbench.input.UserText;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The labels of several series in one file, and how to tell them apart. */
record SeriesLabels(List<Map<String, String>> series) {
  /** The labels that differ, those with the most values first. */
  List<String> differing() {
    return series.stream()
        .flatMap(labels -> labels.keySet().stream())
        .distinct()
        .filter(key -> values(key).size() > 1)
        .sorted(
            Comparator.<String>comparingInt(key -> -values(key).size())
                .thenComparing(key -> !Samples.isTelling(key)))
        .toList();
  }

  /** Such as {@code 'service' (pricing, tax)}. */
  String differences() {
    return differing().stream()
        .limit(4)
        .map(key -> "%s (%s)".formatted(UserText.quote(key), UserText.list(shown(key))))
        .collect(Collectors.joining(" and "));
  }

  /** Series that differ in their time are one series over time, and no one of them is right. */
  void refuseOverTime(LatencyFile file, int line, String what) {
    if (differing().stream().anyMatch(key -> TimeSeries.isTime(key, values(key)))) {
      throw TimeSeries.refusal(file, line, "these are " + what + " over time");
    }
  }

  /**
   * Asks for one series, with a {@code where} that picks the first.
   *
   * @param why the start of the message
   */
  InputException pickOne(LatencyFile file, int line, String why, String orElse) {
    RowFilter example = file.where();
    List<Map<String, String>> left = series;
    for (String key : differing()) {
      RowFilter narrower = example.with(key, RowFilter.valueOf(key, series.getFirst()));
      List<Map<String, String>> fewer =
          left.stream()
              .filter(
                  labels ->
                      RowFilter.valueOf(key, labels)
                          .equals(RowFilter.valueOf(key, series.getFirst())))
              .toList();
      if (fewer.size() < left.size()) {
        example = narrower;
        left = fewer;
      }
    }
    return file.mistake(
        line,
        differing().isEmpty()
            ? why + ", and nothing tells them apart. Keep only one in the file."
            : "%s. They differ in %s. Pick one beside 'file', as in %s.%s"
                .formatted(why, differences(), example.asYaml(), orElse));
  }

  /** Long values are cut short, and may then look alike. */
  private List<String> shown(String key) {
    return values(key).stream()
        .map(value -> value.isEmpty() ? "\"\"" : UserText.safe(value))
        .distinct()
        .toList();
  }

  private List<String> values(String key) {
    return series.stream().map(labels -> labels.getOrDefault(key, "")).distinct().toList();
  }
}
