package dev.asyncbench.analysis;

import dev.asyncbench.validity.NotMade;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A check that could not be made, and the services in whose counted trials that was so. */
public record Unchecked(NotMade check, List<String> services) {
  public static List<Unchecked> of(Results results) {
    Map<NotMade, List<String>> services = new LinkedHashMap<>();
    for (Point point : results.totals()) {
      for (NotMade check : at(point)) {
        services.computeIfAbsent(check, _ -> new ArrayList<>()).add(point.service());
      }
    }
    return services.entrySet().stream()
        .map(each -> new Unchecked(each.getKey(), each.getValue().stream().distinct().toList()))
        .toList();
  }

  public static List<NotMade> at(Point point) {
    return point.measurement().observations().stream()
        .flatMap(trial -> trial.assessment().notMade().stream())
        .distinct()
        .toList();
  }
}
