package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * A user's HTTPS service on loopback, with a certificate of its own, that notes what it is sent.
 */
final class RecordingServer implements AutoCloseable {
  private static final String STORE_PASSWORD = "for-this-test";
  private static final String METRICS =
      """
      # TYPE jvm_threads_live_threads gauge
      jvm_threads_live_threads{application="shop {a}"} 37.0
      jvm_buffer_memory_used_bytes{id="direct"} 4.0E7
      """;

  record Seen(String method, String target, String authorization, String note, String body) {}

  final List<Seen> seen = new CopyOnWriteArrayList<>();

  /** For each request to the API, the port of the connection that it came on. */
  final List<Integer> clientPorts = new CopyOnWriteArrayList<>();

  private final HttpsServer server;

  RecordingServer(Path folder) throws Exception {
    Path file = folder.resolve("server.p12");
    assertThat(
            Cli.works(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=unrelated",
                "-keystore",
                file.toString(),
                "-storepass",
                STORE_PASSWORD))
        .isTrue();
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(
        KeyStore.getInstance(file.toFile(), STORE_PASSWORD.toCharArray()),
        STORE_PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    server.setExecutor(Thread::startVirtualThread);
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "https://127.0.0.1:" + server.getAddress().getPort();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      seen.add(
          new Seen(
              exchange.getRequestMethod(),
              exchange.getRequestURI().toString(),
              exchange.getRequestHeaders().getFirst("Authorization"),
              exchange.getRequestHeaders().getFirst("X-Note"),
              new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
      if (exchange.getRequestURI().getPath().startsWith("/api/")) {
        clientPorts.add(exchange.getRemoteAddress().getPort());
      }
      switch (exchange.getRequestURI().getPath()) {
        case "/metrics" -> {
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(METRICS.getBytes(UTF_8));
        }
        case "/api/moved" -> {
          exchange.getResponseHeaders().set("Location", url() + "/elsewhere");
          exchange.sendResponseHeaders(302, -1);
        }
        case "/api/orders" -> exchange.sendResponseHeaders(201, -1);
        default -> exchange.sendResponseHeaders(200, -1);
      }
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
