package dev.asyncbench.experiment;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;

/** Gathers what is wrong with a file, so that the user hears of all of it at once. */
final class Mistakes {
  private static final int MOST_SHOWN = 100;

  private record Mistake(Place place, String message) {}

  private final Set<Mistake> found = new LinkedHashSet<>();
  private int reports;

  void add(Place place, String message) {
    reports++;
    if (found.size() <= MOST_SHOWN) {
      found.add(new Mistake(place, message));
    }
  }

  /** Grows with each report, so that a reader can tell whether a part was sound. */
  int count() {
    return reports;
  }

  void throwIfAny() {
    if (found.isEmpty()) {
      return;
    }
    String lines =
        found.stream()
            .limit(MOST_SHOWN)
            .sorted(Comparator.comparingInt(mistake -> mistake.place().line()))
            .map(mistake -> mistake.place() + ": " + mistake.message())
            .collect(Collectors.joining("\n"));
    if (found.size() == 1) {
      throw new BadInput(lines);
    }
    String count = found.size() > MOST_SHOWN ? "The first " + MOST_SHOWN : "" + found.size();
    throw new BadInput(count + " mistakes:\n" + lines);
  }
}
