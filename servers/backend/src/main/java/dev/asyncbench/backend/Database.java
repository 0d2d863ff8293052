package dev.asyncbench.backend;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;

/** An embedded PostgreSQL on loopback. Closing it stops the server and deletes its data. */
final class Database implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 1100;

  private final EmbeddedPostgres postgres;

  Database() throws IOException {
    postgres =
        EmbeddedPostgres.builder()
            .setServerConfig("max_connections", String.valueOf(MAX_CONNECTIONS))
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setServerConfig("unix_socket_directories", "")
            // Each cancelled call would otherwise be logged as an error.
            .setServerConfig("log_min_messages", "fatal")
            .setLocaleConfig("locale", "C")
            .setLocaleConfig("encoding", "UTF8")
            .setPGStartupWait(Duration.ofMinutes(1))
            .start();
  }

  String url() {
    return "postgresql://postgres@127.0.0.1:" + postgres.getPort() + "/postgres";
  }

  @Override
  public void close() {
    try {
      postgres.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
