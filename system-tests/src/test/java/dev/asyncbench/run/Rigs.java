package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.role.Assignment;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.Map;

/** A real generator and backend, for tests that drive a trial themselves. */
final class Rigs {
  private Rigs() {}

  static Rig start(Experiment experiment, Placement placement, Secrets secrets) {
    return new Rig(
        experiment,
        "test",
        placement,
        placement.start(new Assignment.OfGenerator(Assignment.Station.loopback(Map.of()))),
        false,
        secrets,
        new Progress(new PrintWriter(Writer.nullWriter())));
  }
}
