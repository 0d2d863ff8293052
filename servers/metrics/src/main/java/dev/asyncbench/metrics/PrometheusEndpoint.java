package dev.asyncbench.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;

/**
 * Serves {@code /metrics} on a port and thread of its own, so a saturated role can still be read.
 */
public final class PrometheusEndpoint implements AutoCloseable {
  private final HttpServer server;

  public PrometheusEndpoint(Telemetry telemetry, InetSocketAddress address) throws IOException {
    server = HttpServer.create();
    try {
      server.bind(address, 0);
    } catch (BindException taken) {
      // Only Prometheus needs the usual port, and a run must not fail for want of it.
      server.bind(new InetSocketAddress(address.getAddress(), 0), 0);
    }
    server.createContext("/metrics", exchange -> answer(exchange, telemetry.scrape()));
    server.start();
  }

  public int port() {
    return server.getAddress().getPort();
  }

  private static void answer(HttpExchange exchange, String text) throws IOException {
    try (exchange) {
      byte[] body = text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
      exchange.sendResponseHeaders(200, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
