package dev.asyncbench.micro;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A real I/O call: one byte over a loopback socket, to a peer that answers a millisecond later. One
 * thread plays the peer, and another completes the calls, as an I/O thread would.
 */
@State(Scope.Thread)
public class SlowEcho {
  static final int BYTE = 7;
  private static final Duration DELAY = Duration.ofMillis(1);

  private final ExecutorService io = Executors.newSingleThreadExecutor();
  private final Socket client;

  public SlowEcho() {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      client = new Socket(listener.getInetAddress(), listener.getLocalPort());
      client.setTcpNoDelay(true);
      Socket peer = listener.accept();
      Thread.ofPlatform().daemon().start(() -> answer(peer));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  CompletableFuture<Integer> call() {
    return CompletableFuture.supplyAsync(this::exchange, io);
  }

  @TearDown
  public void stop() throws IOException {
    io.close();
    client.close();
  }

  private Integer exchange() {
    try {
      client.getOutputStream().write(BYTE);
      return client.getInputStream().read();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void answer(Socket peer) {
    try (peer) {
      peer.setTcpNoDelay(true);
      InputStream in = peer.getInputStream();
      for (int read = in.read(); read >= 0; read = in.read()) {
        Thread.sleep(DELAY);
        peer.getOutputStream().write(read);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
