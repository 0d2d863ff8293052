package dev.asyncbench.simulator;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Level;
import dev.asyncbench.workload.Fault;
import java.util.List;

/**
 * One level as it is sent to a simulated process. Times are seconds from the window's start.
 *
 * @param age that of the process as the window opens
 * @param latency what a request takes in this process, before any spread or queue
 */
record Window(
    Experiment experiment,
    SimulatedService service,
    Level level,
    double leadIn,
    double age,
    double latency) {
  double seconds() {
    return level.window().toNanos() / 1e9;
  }

  double timeout() {
    return experiment.load().timeout().toNanos() / 1e9;
  }

  Service declared() {
    return experiment.service(service.name);
  }

  /** When the process dies, which may be long after the window. */
  double death() {
    return service.lifetime - age;
  }

  double pastStall(String route, double time) {
    return service.suffersOn(route) ? Math.max(time, service.pastStall(age + time) - age) : time;
  }

  List<Fault> faults() {
    return experiment.backends().getFirst().faults();
  }
}
