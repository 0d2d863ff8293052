package dev.asyncbench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/**
 * One kind of request.
 *
 * @param weight its share of the load, relative to the other routes
 * @param workload what a built-in model does for it; null where only users' services serve it
 * @param request what is sent to a user's service
 */
public record Route(String name, double weight, @Nullable Step workload, Request request) {
  /** The name of the one route of an experiment that has a {@code workload} and no routes. */
  public static final String ONLY = "main";

  /** The name under which results give the total of all routes. */
  public static final String ALL = "all";

  public static Route only(@Nullable Step workload) {
    return new Route(ONLY, 1, workload, Request.DEFAULT);
  }

  /** Where a built-in model serves this route. */
  public String path() {
    return "/" + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace(".", "%2E");
  }
}
