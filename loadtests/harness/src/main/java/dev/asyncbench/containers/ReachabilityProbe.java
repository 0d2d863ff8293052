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
 * service's own timeouts. It connects to a closed port, so the kernel answers however busy the
 * service is.
 */
final class ReachabilityProbe implements AutoCloseable {
  private static final int CLOSED_PORT = 7;
  private static final Duration INTERVAL = Duration.ofMillis(250);

  /** Long enough for one lost packet to be sent again. */
  private static final Duration TIMEOUT = Duration.ofMillis(1500);

  private static final int SAMPLES = 15;

  private final InetSocketAddress peer;
  private final OptionalDouble roundTripMillis;
  private final Thread watcher;
  private volatile boolean unreachable;

  ReachabilityProbe(String address) {
    peer = new InetSocketAddress(InetAddress.ofLiteral(address), CLOSED_PORT);
    // A new container's address takes a moment to be known across an overlay network.
    unreachable = IntStream.range(0, 5).noneMatch(_ -> probe().isPresent());
    roundTripMillis =
        IntStream.range(0, unreachable ? 0 : SAMPLES)
            .boxed()
            .flatMapToDouble(_ -> probe().stream())
            .sorted()
            .skip(SAMPLES / 2)
            .findFirst();
    watcher = Thread.ofPlatform().daemon().name("reachability-probe").start(this::watch);
  }

  /** The median, before any load. */
  OptionalDouble roundTripMillis() {
    return roundTripMillis;
  }

  /** Whether any probe has gone unanswered. */
  boolean unreachable() {
    return unreachable;
  }

  private void watch() {
    while (!unreachable && !Thread.currentThread().isInterrupted()) {
      unreachable = probe().isEmpty();
      LockSupport.parkNanos(INTERVAL.toNanos());
    }
  }

  private OptionalDouble probe() {
    long start = System.nanoTime();
    try (var socket = new Socket()) {
      socket.connect(peer, (int) TIMEOUT.toMillis());
    } catch (ConnectException refused) {
      // That is the answer.
    } catch (IOException noAnswer) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of((System.nanoTime() - start) / 1e6);
  }

  @Override
  public void close() {
    watcher.interrupt();
  }
}
