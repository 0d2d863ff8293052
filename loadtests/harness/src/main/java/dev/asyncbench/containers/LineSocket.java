package dev.asyncbench.containers;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.placement.Lines;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.Socket;
import java.util.function.Consumer;
import jdk.net.ExtendedSocketOptions;

/** Lines of text over a socket. Any thread may send. */
final class LineSocket implements AutoCloseable {
  private static final int LONGEST_LINE = 32 << 20;

  private final Socket socket;
  private final Writer output;

  LineSocket(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    // A partition closes no socket by itself.
    socket.setKeepAlive(true);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, 4);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, 2);
    socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, 3);
    output = new OutputStreamWriter(socket.getOutputStream(), UTF_8);
  }

  /** Each line goes to the consumer, on a thread of its own, and then the end. */
  void listen(Consumer<String> onLine, Runnable onEnd) {
    Thread.ofPlatform()
        .daemon()
        .name("line-socket")
        .start(
            () -> {
              try (var input = new InputStreamReader(socket.getInputStream(), UTF_8)) {
                Lines.read(input, LONGEST_LINE, onLine);
              } catch (IOException broken) {
                // The same as its end.
              } finally {
                onEnd.run();
              }
            });
  }

  synchronized void send(String line) {
    try {
      output.write(line + "\n");
      output.flush();
    } catch (IOException broken) {
      close();
    }
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException broken) {
      // It is of no more use either way.
    }
  }
}
