package dev.asyncbench.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.metrics.Readings;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;

/**
 * Takes a JVM's figures from a user's Prometheus endpoint, under Micrometer's or the client's
 * names.
 */
final class JvmScraper {
  static final Set<String> JVM_FIGURES =
      Set.of(
          Meters.THREADS_LIVE,
          Meters.THREADS_STARTED,
          Meters.DIRECT_MEMORY,
          Meters.COMPILATION_MILLIS);

  private static final int TIMEOUT_MILLIS = 2000;
  private static final int MOST_BYTES = 16 << 20;
  private static final Pattern SAMPLE =
      Pattern.compile("([a-z_]+)(?:\\{.*})? +([-+0-9.eE]+)(?: +\\d+)?");
  private static final Map<String, String> METERS =
      Map.of(
          "jvm_threads_live_threads", Meters.THREADS_LIVE,
          "jvm_threads_current", Meters.THREADS_LIVE,
          "jvm_threads_started_threads_total", Meters.THREADS_STARTED,
          "jvm_threads_started_total", Meters.THREADS_STARTED,
          "jvm_buffer_memory_used_bytes", Meters.DIRECT_MEMORY,
          "jvm_buffer_pool_used_bytes", Meters.DIRECT_MEMORY,
          "jvm_compilation_time_ms_total", Meters.COMPILATION_MILLIS,
          "process_resident_memory_bytes", ProcessMeters.RESIDENT_BYTES);

  private final URI endpoint;

  JvmScraper(URI endpoint) {
    this.endpoint = endpoint;
  }

  /** Empty when it does not answer, as a saturated service that serves its own metrics may not. */
  Readings read() {
    try {
      var connection = (HttpURLConnection) endpoint.toURL().openConnection(Proxy.NO_PROXY);
      if (connection instanceof HttpsURLConnection secure) {
        secure.setSSLSocketFactory(AnyCertificate.SOCKETS);
      }
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      connection.setRequestProperty("Accept", "text/plain");
      try (InputStream body = connection.getInputStream()) {
        return parse(new String(body.readNBytes(MOST_BYTES), UTF_8));
      }
    } catch (IOException | NumberFormatException unreadable) {
      return Readings.NONE;
    }
  }

  static Readings parse(String exposition) {
    Map<String, Double> values = new HashMap<>();
    exposition
        .lines()
        .map(SAMPLE::matcher)
        .filter(Matcher::matches)
        .forEach(
            sample -> {
              String meter = METERS.get(sample.group(1));
              if (meter != null) {
                values.merge(meter, Double.parseDouble(sample.group(2)), Double::sum);
              }
            });
    return new Readings(values);
  }
}
