package dev.asyncbench.traffic;

import dev.asyncbench.input.NumberText;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Rates over time, as they were recorded.
 *
 * @param samples in order of time, from 0; there are at least two, and one has a rate above 0
 */
public record Traffic(List<Sample> samples) {
  /** The rate is in any unit, since only its proportions are replayed. */
  public record Sample(double seconds, double rate) {}

  public double seconds() {
    return samples.getLast().seconds();
  }

  /** The first of the highest samples. */
  public Sample peak() {
    return samples.stream()
        .reduce((one, next) -> next.rate() > one.rate() ? next : one)
        .orElseThrow();
  }

  /** In a form that {@link TrafficFile} reads back as an equal curve. */
  public String toCsv() {
    return samples.stream()
        .map(each -> NumberText.plain(each.seconds()) + "," + NumberText.plain(each.rate()) + "\n")
        .collect(Collectors.joining("", "seconds,rate\n", ""));
  }
}
