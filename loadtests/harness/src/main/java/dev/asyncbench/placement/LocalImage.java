package dev.asyncbench.placement;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.role.Json;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import tools.jackson.databind.JsonNode;

/**
 * An image that the container engine has.
 *
 * @param exposedPorts the TCP ports that it says it listens on
 * @param environment the variables that it sets
 */
public record LocalImage(String id, List<Integer> exposedPorts, Map<String, String> environment) {
  /** So that every trial runs the same image, even if its tag moves meanwhile. */
  private static final Map<String, LocalImage> FOUND = new ConcurrentHashMap<>();

  /** Nothing is pulled: a run makes no call to the outside. */
  public static LocalImage find(String service, String reference) {
    return FOUND.computeIfAbsent(reference, _ -> inspect(service, reference));
  }

  private static LocalImage inspect(String service, String reference) {
    Docker.Result found =
        Docker.attempt("", "image", "inspect", "--format", "{{json .}}", reference);
    if (!found.succeeded()
        && found
            .output()
            .toLowerCase(Locale.ROOT)
            .matches("(?s).*(no such image|not known|invalid reference).*")) {
      throw new BadInput(
          "services.%s.image: the container engine has no image %s. Correct the name, build it, or fetch it with: docker pull %2$s"
              .formatted(service, reference));
    }
    JsonNode image =
        found
            .output()
            .lines()
            .filter(line -> found.succeeded() && line.startsWith("{"))
            .findFirst()
            .map(Json.MAPPER::readTree)
            .orElseThrow(
                () ->
                    new HarnessFailure(
                        "Service %s needs a container engine, and the docker command reaches none. Start one, or set DOCKER_HOST. It said: %s"
                            .formatted(service, found.output())));
    Map<String, String> environment = new HashMap<>();
    image
        .at("/Config/Env")
        .valueStream()
        .map(entry -> entry.asString().split("=", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> environment.put(pair[0], pair[1]));
    return new LocalImage(
        image.path("Id").asString(),
        image.at("/Config/ExposedPorts").propertyNames().stream()
            .filter(port -> port.matches("\\d{1,5}/tcp"))
            .map(port -> Integer.valueOf(port.replace("/tcp", "")))
            .toList(),
        environment);
  }
}
