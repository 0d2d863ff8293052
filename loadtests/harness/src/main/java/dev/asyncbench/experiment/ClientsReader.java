package dev.asyncbench.experiment;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import dev.asyncbench.role.Clients;
import java.time.Duration;
import java.util.List;

/** Reads {@code load.client}. */
final class ClientsReader {
  static final List<String> KEYS = List.of("retries", "backoff", "bandwidth", "connections");

  private ClientsReader() {}

  static Clients read(Node node) {
    node.allow(KEYS);
    if (!node.mentions("retries")) {
      node.get("backoff").refuse("only a retry is paused for. Add 'retries', or remove this.");
    }
    return new Clients(
        node.get("retries").whole(0, ExperimentLimits.CLIENT_RETRIES).orElse(0),
        node.get("backoff").duration().orElse(Duration.ZERO),
        node.get("bandwidth").parsed(ClientsReader::bandwidth).orElse(null),
        node.get("connections")
            .choice(Clients.Connections.class)
            .orElse(Clients.Connections.SHARED));
  }

  private static long bandwidth(String text) {
    double bytes = NumberText.bytes(UserText.trim(text).replaceFirst(" ?/ ?s$", ""));
    if (bytes < 1) {
      throw new BadInput("a client must read something. Give the bytes a second, as in 128KB.");
    }
    return Math.round(bytes);
  }
}
