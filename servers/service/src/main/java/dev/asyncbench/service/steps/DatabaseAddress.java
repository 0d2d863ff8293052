package dev.asyncbench.service.steps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A PostgreSQL URL taken apart, so that no driver is handed a string with the password in it, which
 * it might log.
 *
 * @param options the URL's parameters, with {@code user} and {@code password} among them
 */
public record DatabaseAddress(String host, int port, String database, Map<String, String> options) {
  private static final int DEFAULT_PORT = 5432;
  private static final Pattern URL =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?"
              + "(?<host>\\[[0-9a-fA-F:]+]|[\\w.-]+)(?::(?<port>\\d{1,5}))?"
              + "(?:/(?<database>[^?@]*))?(?:\\?(?<options>.*))?");

  public static DatabaseAddress of(String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw unreadable();
    }
    Map<String, String> options = new HashMap<>(Map.of("user", "postgres", "sslmode", "prefer"));
    for (String key : List.of("user", "password")) {
      if (parts.group(key) != null) {
        options.put(key, decode(parts.group(key)));
      }
    }
    for (String option : Objects.requireNonNullElse(parts.group("options"), "").split("&", -1)) {
      String[] pair = option.split("=", 2);
      if (pair.length == 2) {
        options.put(pair[0], decode(pair[1]));
      }
    }
    String database = decode(Objects.requireNonNullElse(parts.group("database"), ""));
    return new DatabaseAddress(
        parts.group("host"),
        parts.group("port") == null ? DEFAULT_PORT : Integer.parseInt(parts.group("port")),
        database.isEmpty() ? requireNonNull(options.get("user")) : database,
        Map.copyOf(options));
  }

  public String jdbcUrl() {
    return "jdbc:postgresql://" + host + ":" + port + "/" + URLEncoder.encode(database, UTF_8);
  }

  @Override
  public String toString() {
    return jdbcUrl();
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException _) {
      // Its message quotes the text, which may be the password.
      throw unreadable();
    }
  }

  private static IllegalArgumentException unreadable() {
    return new IllegalArgumentException(
        "A database url must look like postgresql://USER:PASSWORD@HOST:PORT/DATABASE,"
            + " with any of / ? % in the password percent-encoded.");
  }
}
