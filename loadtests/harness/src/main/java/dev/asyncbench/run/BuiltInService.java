package dev.asyncbench.run;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of asyncbench's models, in a process of its own. */
final class BuiltInService implements ServiceUnderTest {
  private static final Set<String> MEMORY =
      Stream.concat(
              Stream.of(Meters.HEAP_LIVE, Meters.DIRECT_MEMORY), UnfinishedWork.GAUGES.stream())
          .collect(Collectors.toUnmodifiableSet());

  private final Service service;
  private final RunningRole role;

  BuiltInService(Service service, RunningRole role) {
    this.service = service;
    this.role = role;
  }

  @Override
  public List<LoadOrder.Target> targets() {
    String address = role.ready().addresses().get(Role.SERVICE);
    return service.routes().stream()
        .map(
            route ->
                new LoadOrder.Target(
                    address + route.path(),
                    new Route(route.name(), route.weight(), route.workload(), Request.DEFAULT)))
        .toList();
  }

  @Override
  public void tell(Command command) {
    unlessCrashed(
        () -> {
          role.ask(command);
          return Readings.NONE;
        });
  }

  @Override
  public void lendCpusToCompiler(boolean lend) {
    role.lendCpusToCompiler(lend);
  }

  @Override
  public Readings read() {
    return unlessCrashed(role::read).with(role.readPod());
  }

  @Override
  public Readings openWindow() {
    return unlessCrashed(() -> role.sample(new Command.OpenWindow())).with(role.readPod());
  }

  @Override
  public Readings takeMemorySnapshot() {
    return unlessCrashed(
        () -> role.sample(new Command.TakeCensus()).only(MEMORY).with(role.readStacks()));
  }

  @Override
  public Traits traits() {
    return service.traits();
  }

  @Override
  public boolean alive() {
    return role.alive();
  }

  @Override
  public String log() {
    return role.log().take();
  }

  @Override
  public String logTail() {
    return role.log().tail();
  }

  @Override
  public void close() {
    role.close();
  }

  /** A service that dies under load is a finding, so the level goes on without its readings. */
  private Readings unlessCrashed(Supplier<Readings> exchange) {
    try {
      return role.alive() ? exchange.get() : Readings.NONE;
    } catch (HarnessFailure failure) {
      if (role.alive()) {
        throw failure;
      }
      return Readings.NONE;
    }
  }
}
