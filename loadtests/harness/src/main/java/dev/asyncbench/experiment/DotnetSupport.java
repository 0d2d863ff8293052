package dev.asyncbench.experiment;

import dev.asyncbench.input.UserText;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Step;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Refuses, by name, whatever the .NET models cannot run. */
final class DotnetSupport {
  private static final Set<StepKind> STEPS =
      EnumSet.of(
          StepKind.CALL,
          StepKind.COMPUTE,
          StepKind.WAIT,
          StepKind.SEQUENCE,
          StepKind.PARALLEL,
          StepKind.TIMEOUT,
          StepKind.RETRY,
          StepKind.CACHE,
          StepKind.LIMIT,
          StepKind.DETACH,
          StepKind.MAYBE);

  private DotnetSupport() {}

  static void check(Service service, Node node, List<Backend> backends) {
    node.get("jvm").refuse("%s does not run on a JVM. Remove this.".formatted(service.modelKey()));
    service
        .steps()
        .flatMap(step -> lack(step, backends).stream())
        .distinct()
        .forEach(lack -> node.get("model").mistake(service.modelKey() + " " + lack));
  }

  private static Optional<String> lack(Step step, List<Backend> backends) {
    StepKind kind = StepKind.of(step);
    if (!STEPS.contains(kind)) {
      return Optional.of(
          "cannot run the step '%s'. The .NET models run %s. Give this service a workload without it, or use a JVM model."
              .formatted(
                  kind.key(), STEPS.stream().map(StepKind::key).collect(Collectors.joining(", "))));
    }
    if (step instanceof Step.Limit limit && limit.adaptive()) {
      return Optional.of(
          "cannot run a limit with 'max: adaptive'. Give it a number, or use a JVM model.");
    }
    return backends.stream()
        .filter(backend -> backend.type() == Backend.Type.POSTGRES && step.uses(backend.name()))
        .findFirst()
        .map(
            backend ->
                "cannot call the database %s, since .NET has no PostgreSQL driver of its own. Use type: http, or a JVM model."
                    .formatted(UserText.quote(backend.name())));
  }
}
