package dev.asyncbench.cli;

import dev.asyncbench.experiment.Event;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.theory.BacklogForecast;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;

/** A forecast backlog, as {@code check} prints it. */
final class BacklogWords {
  private BacklogWords() {}

  static List<String> lines(BacklogForecast forecast, Experiment experiment, Service service) {
    if (forecast.requests() < 0.5) {
      return List.of("no backlog builds up");
    }
    String since = Event.in(experiment, service).isEmpty() ? "its peak" : "the last surge or fault";
    List<String> lines = new ArrayList<>();
    lines.add(
        "backlog of up to %s requests, %s"
            .formatted(
                Numbers.whole(forecast.requests()),
                Double.isInfinite(forecast.secondsToClear())
                    ? "which never clears"
                    : "cleared %s s after %s"
                        .formatted(
                            Numbers.plain(Math.rint(forecast.secondsToClear() * 10) / 10), since)));
    if (Double.isFinite(forecast.secondsToClear()) && !forecast.clearsInWindow()) {
      lines.add("that is after the window has ended: lengthen load.duration to see it");
    }
    if (forecast.longestWaitSeconds() > experiment.load().timeout().toNanos() / 1e9) {
      lines.add(
          "requests would wait up to %s s, and so reach load.timeout"
              .formatted(Numbers.digits(forecast.longestWaitSeconds())));
    }
    if (service.steps().anyMatch(BacklogWords::mayRefuse)) {
      lines.add("its timeouts, limits or breakers may turn some of that backlog into failures");
    }
    if (forecast.loadWithRetries() > 1) {
      lines.add(
          "if every try fails, retries take the load to %s of the ceiling, and it may never recover"
              .formatted(Numbers.percent(forecast.loadWithRetries())));
    }
    service
        .settings()
        .map(ModelSettings::queue)
        .filter(queue -> queue < forecast.requests())
        .ifPresent(
            queue ->
                lines.add(
                    "its queue holds only %s, so it will refuse requests and clear sooner"
                        .formatted(Numbers.whole(queue))));
    return lines;
  }

  private static boolean mayRefuse(Step step) {
    return step instanceof Step.Timeout
        || step instanceof Step.Breaker
        || (step instanceof Step.Limit limit
            && (limit.whenFull() == Step.Limit.WhenFull.REJECT || limit.longestWait() != null));
  }
}
