package dev.asyncbench.workload;

import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP request that stands for a route at a user's service.
 *
 * @param path appended to the service's URL; empty for the URL itself
 * @param status the status to expect; null for any 2xx
 * @param data what fills each {@code {{column}}}; null if the request is sent as it stands
 * @param contains text that a good reply's body holds; null if the body is not checked
 */
public record Request(
    String method,
    String path,
    Map<String, String> headers,
    @Nullable String body,
    @Nullable Integer status,
    @Nullable RequestData data,
    @Nullable String contains,
    Protocol protocol) {
  public static final Request DEFAULT = new Request("GET", "", Map.of(), null, null);

  /** A version of HTTP. */
  public enum Protocol {
    HTTP_1_1("http/1.1"),
    H2("h2");

    private final String key;

    Protocol(String key) {
      this.key = key;
    }

    /** Its name in an experiment, and in TLS. */
    public String key() {
      return key;
    }
  }

  /** The same every time, over HTTP/1.1, with no check of the reply's body. */
  public Request(
      String method,
      String path,
      Map<String, String> headers,
      @Nullable String body,
      @Nullable Integer status) {
    this(method, path, headers, body, status, null, null, Protocol.HTTP_1_1);
  }

  /** With that many rows of its data moved from the start to the end. */
  public Request skippingRows(int count) {
    return data == null || count == 0
        ? this
        : new Request(method, path, headers, body, status, data.rotated(count), contains, protocol);
  }

  /** Every text in which a {@code {{column}}} may stand. */
  public Stream<String> texts() {
    return Stream.of(Stream.of(path), headers.values().stream(), Stream.ofNullable(body))
        .flatMap(texts -> texts);
  }
}
