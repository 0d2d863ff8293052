package dev.asyncbench.role;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the generator's clients behave.
 *
 * @param retries how many more times a client sends a request that failed
 * @param backoff its pause before each of those
 * @param bandwidth the bytes that each connection reads in a second; null for no limit
 */
public record Clients(
    int retries, Duration backoff, @Nullable Long bandwidth, Connections connections) {
  public static final Clients PLAIN = new Clients(0, Duration.ZERO, null, Connections.SHARED);

  /** Whose a connection is. */
  public enum Connections {
    /** A request takes any idle one. */
    SHARED,
    /** Each user keeps one. In an open loop, each request is a new client. */
    EACH
  }

  /** Whether they cannot use the connections that plain clients have left open. */
  public boolean needOwnConnections() {
    return bandwidth != null || connections == Connections.EACH;
  }
}
