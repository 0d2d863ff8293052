package dev.asyncbench.experiment;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code routes}, or {@code workload} and {@code request}, at the top or in a service. */
final class RouteReader {
  static final List<String> KEYS = List.of("weight", "workload", "request");

  private RouteReader() {}

  /** The routes that the owner gives, with what it leaves out taken from the inherited ones. */
  static List<Route> read(Node owner, List<Route> inherited, List<String> backends) {
    var steps = new StepReader(backends);
    Node workload = owner.get("workload");
    Node request = owner.get("request");
    if (owner.get("routes").isPresent()) {
      workload.refuse("'routes' takes the place of 'workload'. Move this into a route.");
      request.refuse("with 'routes', each route has its own request. Move this into a route.");
      List<Route> routes = named(owner.get("routes"), steps);
      return routes.isEmpty() ? List.of(Route.only(new Step.Sequence(List.of()))) : routes;
    }
    if (!workload.isPresent() && !request.isPresent()) {
      return inherited;
    }
    Route base = inherited.size() == 1 ? inherited.getFirst() : Route.only(null);
    return List.of(
        new Route(
            base.name(),
            base.weight(),
            workload.isPresent() ? steps.read(workload) : base.workload(),
            request.isPresent() ? RequestReader.read(request) : base.request()));
  }

  private static List<Route> named(Node section, StepReader steps) {
    List<Route> routes = new ArrayList<>();
    Names.entriesOf(section)
        .forEach(
            (name, node) -> {
              if (name.equals(Route.ALL)) {
                node.mistake(
                    "results use 'all' for the total of the routes. Give this route another name.");
              }
              node.allow(KEYS);
              double weight = node.get("weight").parsed(RouteReader::weight).orElse(1.0);
              Step workload = node.mentions("workload") ? steps.read(node.get("workload")) : null;
              routes.add(
                  new Route(name, weight, workload, RequestReader.read(node.get("request"))));
            });
    if (routes.isEmpty() && section.isMapping()) {
      section.mistake("there is no route. Add one, or remove 'routes'.");
    }
    return List.copyOf(routes);
  }

  private static double weight(String text) {
    double weight = NumberText.decimal(text);
    if (weight <= 0) {
      throw new BadInput("a weight must be above 0. Raise it, or remove the route.");
    }
    return weight;
  }
}
