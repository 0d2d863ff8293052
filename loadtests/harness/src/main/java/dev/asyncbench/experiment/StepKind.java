package dev.asyncbench.experiment;

import dev.asyncbench.yaml.Yaml;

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
  TRANSACTION;

  String key() {
    return Yaml.word(this);
  }
}
