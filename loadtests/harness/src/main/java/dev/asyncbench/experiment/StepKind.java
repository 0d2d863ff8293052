package dev.asyncbench.experiment;

import dev.asyncbench.workload.Step;
import dev.asyncbench.yaml.Yaml;
import java.util.Locale;

/**
 * The key that names each kind of step in a file. {@link StepWriter} needs one for every step, and
 * {@link StepReader} a case for every one, so the compiler leads from a new step to its reader.
 */
enum StepKind {
  CALL,
  COMPUTE,
  WAIT,
  SEQUENCE,
  PARALLEL,
  TIMEOUT,
  RETRY,
  CACHE,
  LIMIT,
  DETACH,
  BREAKER,
  HEDGE,
  LOCK,
  HOLD,
  TRANSACTION,
  MAYBE;

  /** Each is named for its record. */
  static StepKind of(Step step) {
    return valueOf(step.getClass().getSimpleName().toUpperCase(Locale.ROOT));
  }

  String key() {
    return Yaml.word(this);
  }
}
