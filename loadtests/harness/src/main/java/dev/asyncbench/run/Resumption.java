package dev.asyncbench.run;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;
import java.util.Optional;

/** Checks that trials added to a stopped run can be compared with those that it has. */
record Resumption(StoredRun begun, Path directory, RunOptions options) {
  void requireSameSite() {
    String site = begun.environment().facts().getOrDefault(Environment.PLACEMENT, "");
    if (!site.equals(options.site().description())) {
      throw new BadInput(
          "%s: the run was begun %s, and trials from two places cannot be mixed. Resume it in the same way."
              .formatted(directory, site.isEmpty() ? "on the host" : "with `" + site + "`"));
    }
  }

  /**
   * Refuses a change that matters, unless it is allowed, and gives what the report has yet to say.
   */
  Optional<String> admit(Environment now) {
    var change = new EnvironmentChange(begun.environment(), now);
    if (!options.allowMixed()) {
      change.requireComparable(directory);
    }
    return change
        .note(begun.trials().size())
        .filter(note -> !begun.environment().notes().contains(note));
  }
}
