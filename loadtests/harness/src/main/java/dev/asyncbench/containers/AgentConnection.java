package dev.asyncbench.containers;

import dev.asyncbench.role.Json;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import tools.jackson.core.JacksonException;

/** One end of the connection between the runner and an agent. One thread sends and receives. */
final class AgentConnection implements AutoCloseable {
  private final Consumer<String> sender;
  private final Runnable closer;

  /** An empty value marks the end. */
  private final BlockingQueue<Optional<String>> arrived = new LinkedBlockingQueue<>();

  private volatile boolean open = true;

  AgentConnection(Consumer<String> sender, Runnable closer) {
    this.sender = sender;
    this.closer = closer;
  }

  static AgentConnection over(Socket socket) throws IOException {
    var lines = new LineSocket(socket);
    var connection = new AgentConnection(lines::send, lines::close);
    lines.listen(connection::arrived, connection::ended);
    return connection;
  }

  void arrived(String text) {
    arrived.add(Optional.of(text));
  }

  void ended() {
    open = false;
    arrived.add(Optional.empty());
  }

  boolean open() {
    return open;
  }

  void send(Object message) {
    sender.accept(Json.write(message));
  }

  <T> T receive(Class<T> type, Duration timeout) throws IOException {
    try {
      Optional<String> text = arrived.poll(timeout.toMillis(), TimeUnit.MILLISECONDS);
      if (text == null) {
        throw new IOException("it did not answer for " + timeout.toSeconds() + " s");
      }
      if (text.isEmpty()) {
        ended();
        throw new EOFException("the connection ended");
      }
      return Json.read(text.get(), type);
    } catch (JacksonException foreign) {
      throw new IOException("it does not speak this version's protocol", foreign);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IOException("the wait was interrupted", interrupted);
    }
  }

  @Override
  public void close() {
    ended();
    closer.run();
  }
}
