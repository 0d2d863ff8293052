package dev.asyncbench.containers;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Notices when the service's container cannot be reached, which would otherwise pass for the
 * service's own timeouts. It knocks at a closed port, so the kernel answers however busy the
 * service is.
 */
final class PeerWatch implements AutoCloseable {
  private static final int CLOSED_PORT = 7;
  private static final Duration INTERVAL = Duration.ofMillis(250);

  /** Long enough for one lost packet to be sent again. */
  private static final Duration PATIENCE = Duration.ofMillis(1500);

  private static final int SAMPLES = 15;

  private final InetSocketAddress peer;
  private final OptionalDouble roundTripMillis;
  private final Thread watcher;
  private volatile boolean cutOff;

  PeerWatch(String address) {
    peer = new InetSocketAddress(InetAddress.ofLiteral(address), CLOSED_PORT);
    // A new container's address takes a moment to be known across an overlay network.
    cutOff = IntStream.range(0, 5).noneMatch(_ -> knock().isPresent());
    roundTripMillis =
        IntStream.range(0, cutOff ? 0 : SAMPLES)
            .boxed()
            .flatMapToDouble(_ -> knock().stream())
            .sorted()
            .skip(SAMPLES / 2)
            .findFirst();
    watcher = Thread.ofPlatform().daemon().name("peer-watch").start(this::watch);
  }

  /** The median, before any load. */
  OptionalDouble roundTripMillis() {
    return roundTripMillis;
  }

  /** Whether any knock has gone unanswered. */
  boolean cutOff() {
    return cutOff;
  }

  private void watch() {
    while (!cutOff && !Thread.currentThread().isInterrupted()) {
      cutOff = knock().isEmpty();
      LockSupport.parkNanos(INTERVAL.toNanos());
    }
  }

  private OptionalDouble knock() {
    long start = System.nanoTime();
    try (var socket = new Socket()) {
      socket.connect(peer, (int) PATIENCE.toMillis());
    } catch (ConnectException refused) {
      // That is the answer.
    } catch (IOException unreachable) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of((System.nanoTime() - start) / 1e6);
  }

  @Override
  public void close() {
    watcher.interrupt();
  }
}
