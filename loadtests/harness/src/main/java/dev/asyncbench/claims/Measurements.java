package dev.asyncbench.claims;

import dev.asyncbench.analysis.Judge;
import dev.asyncbench.analysis.Unchecked;
import java.util.List;
import java.util.Map;

/** The stored data of one claim, whichever kind of subject it has. */
interface Measurements {
  /** Of a claim that has not begun. */
  Measurements NONE = check -> Finding.of(check, Judge.Result.NOT_MEASURED);

  Finding judge(Check check);

  /** The metric at every arm that has it, for the chart. */
  default List<Reading> readings(Claim claim) {
    return List.of();
  }

  /** The gauges that are expected to change during a trial. */
  default List<Trace> overTime() {
    return List.of();
  }

  /** Whether nothing but the subject shaped any of the data. */
  default boolean valid() {
    return true;
  }

  /** Whether all of its trials have run. */
  default boolean complete() {
    return false;
  }

  /** The checks of validity that the data did not allow. */
  default List<Unchecked> unchecked() {
    return List.of();
  }

  /** Where it was measured, by name. */
  default Map<String, String> facts() {
    return Map.of();
  }
}
