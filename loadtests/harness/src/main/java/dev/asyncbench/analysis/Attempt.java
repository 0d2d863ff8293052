package dev.asyncbench.analysis;

import dev.asyncbench.store.Trial;
import java.util.List;

/**
 * A trial as it was judged.
 *
 * @param counted false if a later attempt at the same trial took its place
 * @param replaced its measurements that were made again, and do not count
 */
public record Attempt(
    Trial trial, boolean counted, List<Observation> levels, List<Observation> replaced) {
  public Attempt(Trial trial, boolean counted, List<Observation> levels) {
    this(trial, counted, levels, List.of());
  }

  public boolean valid() {
    return levels.stream().allMatch(level -> level.assessment().valid());
  }
}
