package dev.asyncbench.containers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A proxy that multiplexes the agents' connections over one stream of lines to the runner.
 *
 * <p>So the runner may be outside their network. A line is the connection's number, a space and its
 * text. A number alone closes the connection.
 */
public final class Relay implements AutoCloseable {
  /** Where agents connect to the host named {@code runner}. */
  public static final int PORT = 9460;

  private final ServerSocket listener;
  private final Map<String, LineSocket> connections = new ConcurrentHashMap<>();

  Relay(ServerSocket listener) {
    this.listener = listener;
  }

  /** Only for use in a container, since it listens on every address. */
  public static Relay inContainer() throws IOException {
    return new Relay(new ServerSocket(PORT));
  }

  /** The consumer is called from many threads. */
  public void start(Consumer<String> toRunner) {
    Thread.ofPlatform()
        .daemon()
        .name("relay")
        .start(
            () -> {
              for (long number = 1; !listener.isClosed(); number++) {
                accept(Long.toString(number), toRunner);
              }
            });
  }

  public void fromRunner(String frame) {
    String[] parts = frame.split(" ", 2);
    LineSocket socket = connections.get(parts[0]);
    if (socket != null && parts.length == 2) {
      socket.send(parts[1]);
    } else if (socket != null) {
      socket.close();
    }
  }

  private void accept(String number, Consumer<String> toRunner) {
    try {
      var socket = new LineSocket(listener.accept());
      connections.put(number, socket);
      socket.listen(
          text -> toRunner.accept(number + " " + text),
          () -> {
            connections.remove(number);
            toRunner.accept(number);
          });
    } catch (IOException closedOrReset) {
      // An agent reconnects.
    }
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    connections.values().forEach(LineSocket::close);
  }
}
