package dev.asyncbench.service;

import dev.asyncbench.cli.Cli;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import dev.asyncbench.workload.RuntimeKind;
import java.util.List;
import java.util.Map;

/** The packaged service as a process of its own, started and commanded as the runner does it. */
final class ServiceProcess implements RunningService {
  private static final CpuPlan UNPINNED = new CpuPlan(List.of(), List.of(), List.of(), List.of());

  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:-UseG1GC", "-XX:+UseSerialGC");

  private final Placement placement =
      new LocalPlacement(Installation.find(), new Secrets(Map.of()), UNPINNED);
  private final RunningRole role;

  ServiceProcess(Assignment.OfService assignment) {
    try {
      if (assignment.settings().model().runtime() == RuntimeKind.DOTNET) {
        Cli.needsDotnet();
      }
      role =
          placement.start(
              assignment, placement.usualLaunch(RoleKind.SERVICE).plusFlags(QUICK_START));
    } catch (RuntimeException failure) {
      placement.close();
      throw failure;
    }
  }

  @Override
  public Map<String, String> addresses() {
    return role.ready().addresses();
  }

  @Override
  public void hurry() {
    role.ask(new Command.Hurry());
  }

  @Override
  public void beginLevel(long seed) {
    role.ask(new Command.BeginLevel(seed));
  }

  @Override
  public Readings read() {
    return ((Answer.Sample) role.ask(new Command.Read())).readings();
  }

  @Override
  public void close() {
    role.close();
    placement.close();
  }

  double liveHeap() {
    return role.sample(new Command.TakeCensus()).get(Meters.HEAP_LIVE).orElseThrow();
  }
}
