package dev.asyncbench.analysis;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.workload.ModelSettings;

/** How far a service is from the one that the user has, from the least change to the most. */
public enum Change {
  NONE,
  /** The same model, program or image. */
  SETTINGS,
  /** Another model with the same style of code. */
  MODEL,
  CODE;

  public static Change to(Experiment experiment, String service) {
    Service from = experiment.candidates().getFirst();
    Service.Kind to = experiment.service(service).kind();
    if (service.equals(from.name())) {
      return NONE;
    }
    if (code(from.kind()).equals(code(to))) {
      return SETTINGS;
    }
    return from.kind() instanceof Service.BuiltIn(ModelSettings was)
            && to instanceof Service.BuiltIn(ModelSettings is)
            && was.model().interpreter() == is.model().interpreter()
        ? MODEL
        : CODE;
  }

  /**
   * What stays the same when only settings change. A command's options and numbers are settings.
   */
  private static Object code(Service.Kind kind) {
    return switch (kind) {
      case Service.BuiltIn builtIn -> builtIn.settings().model();
      case Service.Program program ->
          program.command().stream().filter(word -> !word.matches("-.*|[\\d.]+")).toList();
      case Service.Image image -> image.reference();
      case Service.AtUrl url -> url.url();
    };
  }
}
