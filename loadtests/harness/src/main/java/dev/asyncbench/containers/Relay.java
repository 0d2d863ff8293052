package dev.asyncbench.containers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Takes agents' calls, and carries them all over one stream of lines, so that the runner may be
 * outside their network. A line is the call's number, a space and its text. A number alone ends the
 * call.
 */
public final class Relay implements AutoCloseable {
  /** Where agents call the host named {@code runner}. */
  public static final int PORT = 9460;

  private final ServerSocket listener;
  private final Map<String, Wire> calls = new ConcurrentHashMap<>();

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
    Wire wire = calls.get(parts[0]);
    if (wire != null && parts.length == 2) {
      wire.send(parts[1]);
    } else if (wire != null) {
      wire.close();
    }
  }

  private void accept(String number, Consumer<String> toRunner) {
    try {
      var wire = new Wire(listener.accept());
      calls.put(number, wire);
      wire.listen(
          text -> toRunner.accept(number + " " + text),
          () -> {
            calls.remove(number);
            toRunner.accept(number);
          });
    } catch (IOException closedOrReset) {
      // An agent calls again.
    }
  }

  @Override
  public void close() {
    try {
      listener.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    calls.values().forEach(Wire::close);
  }
}
