package dev.asyncbench.input;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Gathers what is wrong with a file, so that the user hears of all of it at once. */
public final class Mistakes {
  private static final int MOST_SHOWN = 100;

  private record Mistake(Location location, String message) {}

  private final Set<Mistake> found = new LinkedHashSet<>();
  private int reports;

  public void add(Location location, String message) {
    reports++;
    if (found.size() <= MOST_SHOWN) {
      found.add(new Mistake(location, message));
    }
  }

  /** Grows with each report, so that a reader can tell whether a part was sound. */
  public int count() {
    return reports;
  }

  /** Every mistake, in the order of the lines; empty if there is none. */
  public Optional<String> message() {
    if (found.isEmpty()) {
      return Optional.empty();
    }
    String lines =
        found.stream()
            .limit(MOST_SHOWN)
            .sorted(Comparator.comparingInt(mistake -> mistake.location().line()))
            .map(mistake -> mistake.location() + ": " + mistake.message())
            .collect(Collectors.joining("\n"));
    if (found.size() == 1) {
      return Optional.of(lines);
    }
    String count = found.size() > MOST_SHOWN ? "The first " + MOST_SHOWN : "" + found.size();
    return Optional.of(count + " mistakes:\n" + lines);
  }
}
