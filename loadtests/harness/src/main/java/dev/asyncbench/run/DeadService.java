package dev.asyncbench.run;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.ChildLog;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;

/**
 * A service that ran out of memory before it listened. Each level finds it crashed, and every
 * request is refused.
 */
final class DeadService implements ServiceUnderTest {
  private final Service service;
  private final Readings lastReadings;
  private final ChildLog log;

  /** Bound and not listening, so that no other program can take its port and get the load. */
  private final Socket port = new Socket();

  DeadService(Service service, Readings lastReadings, ChildLog log) {
    this.service = service;
    this.lastReadings = lastReadings;
    this.log = log;
    try {
      port.bind(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0));
    } catch (IOException failure) {
      throw new HarnessFailure("No loopback port is free: " + failure.getMessage(), failure);
    }
  }

  @Override
  public Traits traits() {
    return service.traits();
  }

  @Override
  public List<LoadOrder.Target> targets() {
    return service.routes().stream()
        .map(
            route ->
                new LoadOrder.Target(
                    "http://127.0.0.1:" + port.getLocalPort() + "/",
                    new Route(route.name(), route.weight(), null, Request.DEFAULT)))
        .toList();
  }

  @Override
  public void tell(Command command) {}

  @Override
  public void lendCpusToCompiler(boolean lend) {}

  @Override
  public Readings read() {
    return lastReadings;
  }

  @Override
  public Readings openWindow() {
    return lastReadings;
  }

  @Override
  public Readings takeMemorySnapshot() {
    return Readings.NONE;
  }

  @Override
  public boolean alive() {
    return false;
  }

  @Override
  public String log() {
    return log.take();
  }

  @Override
  public String logTail() {
    return log.tail();
  }

  @Override
  public void close() {
    try {
      port.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
