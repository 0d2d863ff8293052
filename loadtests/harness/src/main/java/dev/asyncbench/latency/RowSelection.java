package dev.asyncbench.latency;

import dev.asyncbench.input.Suggestions;
import dev.asyncbench.input.UserText;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Applies a {@link RowFilter} to rows as they pass, and remembers enough to say why none matched.
 */
final class RowSelection {
  private static final int MOST_REMEMBERED = 200;

  private final LatencyFile file;
  private final RowFilter where;
  private final Set<String> keys = new LinkedHashSet<>();
  private final Map<String, Set<String>> seen = new HashMap<>();
  private boolean any;

  RowSelection(LatencyFile file, RowFilter where) {
    this.file = file;
    this.where = where;
  }

  boolean keeps(Map<String, String> labels) {
    if (!where.isEmpty() && keys.size() < MOST_REMEMBERED) {
      keys.addAll(labels.keySet());
    }
    where
        .wanted()
        .forEach(
            (key, wanted) -> {
              Set<String> values = seen.computeIfAbsent(key, _ -> new LinkedHashSet<>());
              String value = RowFilter.valueOf(key, labels);
              if (values.size() < MOST_REMEMBERED || wanted.contains(value)) {
                values.add(value);
              }
            });
    boolean kept = where.matches(labels);
    any |= kept;
    return kept;
  }

  /** Called after the last row. One misspelt value in a list is refused too. */
  void refuseMisses() {
    if (seen.isEmpty()) {
      return;
    }
    where.wanted().forEach(this::refuseMiss);
    if (!any) {
      throw file.mistake(
          0,
          "each value is in the file, but no row has all of %s. Remove one."
              .formatted(where.asYaml()));
    }
  }

  private void refuseMiss(String key, List<String> wanted) {
    Set<String> values = seen.getOrDefault(key, Set.of());
    if (values.equals(Set.of("")) && keys.stream().noneMatch(key::equalsIgnoreCase)) {
      throw file.mistake(
          0,
          "'where' names %s, which no row has. %s"
              .formatted(
                  UserText.quote(key),
                  keys.isEmpty() ? "Remove it." : Suggestions.suggest(key, keys)));
    }
    List<String> filled = values.stream().filter(value -> !value.isEmpty()).toList();
    for (String value : wanted) {
      if (!value.equals(RowFilter.ANY) && !values.contains(value)) {
        throw file.mistake(
            0,
            "no row has %s as its %s. %s"
                .formatted(
                    UserText.quote(value),
                    UserText.quote(key),
                    filled.isEmpty()
                        ? "It is empty in every row: remove it from 'where'."
                        : "Use one of: " + UserText.list(filled) + "."));
      }
    }
  }
}
