package dev.asyncbench.experiment;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Reads {@code routes}, or {@code workload} and {@code request}, at the top or in a service. */
final class RouteReader {
  static final List<String> KEYS = List.of("weight", "workload", "request");
  static final List<String> REQUEST_KEYS = List.of("method", "path", "headers", "body", "status");
  private static final List<String> METHODS =
      List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
  private static final Pattern HEADER_NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~-]+");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\\t]]");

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
            request.isPresent() ? request(request) : base.request()));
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
              routes.add(new Route(name, weight, workload, request(node.get("request"))));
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

  private static Request request(Node node) {
    node.allow(REQUEST_KEYS);
    return new Request(
        node.get("method").choice(METHODS, Function.identity()).orElse(Request.DEFAULT.method()),
        node.get("path").parsed(Urls::path).orElse(Request.DEFAULT.path()),
        headers(node.get("headers")),
        node.get("body").text().orElse(null),
        node.get("status").whole(200, 599).orElse(null));
  }

  private static Map<String, String> headers(Node section) {
    Map<String, String> headers = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    section
        .entries()
        .forEach(
            (name, node) -> {
              if (!HEADER_NAME.matcher(name).matches()) {
                node.mistake(
                    "this is not a header's name. Use letters, digits and dashes, with no space or line break.");
              } else if (!seen.add(name.toLowerCase(Locale.ROOT))) {
                node.mistake("this header is given twice, in different letter case. Keep one.");
              }
              if (!node.isPresent()) {
                node.mistake("this header has no value. Give one, or \"\" for an empty one.");
              }
              String value = node.parsed(Urls::refusingPassword).orElse("");
              if (CONTROL.matcher(value).find()) {
                node.mistake(
                    "a header cannot hold a line break or control character. Write it on one line.");
              }
              headers.put(name, value);
            });
    return Collections.unmodifiableMap(headers);
  }
}
