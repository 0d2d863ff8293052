package dev.asyncbench.workload;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP request that stands for a route at a user's service.
 *
 * @param path appended to the service's URL; empty for the URL itself
 * @param status the status to expect; null for any 2xx
 */
public record Request(
    String method,
    String path,
    Map<String, String> headers,
    @Nullable String body,
    @Nullable Integer status) {
  public static final Request DEFAULT = new Request("GET", "", Map.of(), null, null);
}
