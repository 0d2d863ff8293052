package dev.asyncbench.analysis;

import dev.asyncbench.store.Trial;
import java.util.List;

/**
 * A trial as it was judged.
 *
 * @param counted false if a later attempt at the same trial took its place
 */
public record Attempt(Trial trial, boolean counted, List<Observation> levels) {
  public boolean valid() {
    return levels.stream().allMatch(level -> level.assessment().valid());
  }
}
