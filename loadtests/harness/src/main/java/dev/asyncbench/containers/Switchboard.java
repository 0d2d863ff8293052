package dev.asyncbench.containers;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Accepts and authenticates agents' connections, at the runner's end of a {@link Relay}. */
public final class Switchboard {
  private static final Pattern FRAME = Pattern.compile("(\\d+)(?: (.*))?", Pattern.DOTALL);

  private final RunSecret secret;
  private final Map<String, AgentConnection> connections = new ConcurrentHashMap<>();
  private final BlockingQueue<RemoteAgent> authenticated = new LinkedBlockingQueue<>();
  private volatile Consumer<String> toRelay = _ -> {};

  public Switchboard(RunSecret secret) {
    this.secret = secret;
  }

  /** An agent that connects before this gets no answer, and reconnects. */
  public void connect(Consumer<String> relay) {
    toRelay = relay;
  }

  /** Any thread may call it. False if the text is not a frame. */
  public boolean fromRelay(String frame) {
    Matcher parts = FRAME.matcher(frame);
    if (!parts.matches()) {
      return false;
    }
    if (parts.group(2) != null) {
      connections.computeIfAbsent(parts.group(1), this::accept).arrived(parts.group(2));
    } else {
      Optional.ofNullable(connections.remove(parts.group(1))).ifPresent(AgentConnection::ended);
    }
    return true;
  }

  public void relayEnded() {
    connections.values().forEach(AgentConnection::ended);
  }

  Optional<RemoteAgent> nextAgent(Duration atMost) throws InterruptedException {
    return Optional.ofNullable(authenticated.poll(atMost.toMillis(), TimeUnit.MILLISECONDS));
  }

  private AgentConnection accept(String number) {
    var connection =
        new AgentConnection(
            text -> toRelay.accept(number + " " + text), () -> toRelay.accept(number));
    Thread.startVirtualThread(
        () -> {
          try {
            secret.authenticateAsRunner(connection);
            authenticated.add(
                new RemoteAgent(
                    connection, connection.receive(AgentInfo.class, RunSecret.HANDSHAKE_TIMEOUT)));
          } catch (IOException unauthenticated) {
            connection.close();
          }
        });
    return connection;
  }
}
