package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.MachineLock;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs experiments, one at a time, holding the machine's lock and one warm generator. */
public final class Runner implements AutoCloseable {
  private final Progress progress;
  private final RunOptions options;
  private final Secrets secrets = new Secrets(System.getenv());
  private final Installation installation = Installation.find();
  private final MachineLock lock;
  private final LocalPlacement placement;
  private @Nullable RunningRole generator;

  private Runner(Progress progress, RunOptions options) throws IOException {
    this.progress = progress;
    this.options = options;
    lock = MachineLock.acquire(progress::say);
    placement = new LocalPlacement(installation, secrets);
  }

  /** Waits for any other run on this machine to end. */
  public static Runner open(PrintWriter progress, RunOptions options) {
    try {
      return new Runner(new Progress(progress), options);
    } catch (IOException failure) {
      throw new HarnessFailure(
          "The machine-wide lock could not be taken: " + failure + ". Check that /tmp is writable.",
          failure);
    }
  }

  /** Refuses an experiment that may not or cannot run here. It starts and writes nothing. */
  public static void admit(Experiment experiment, RunOptions options) {
    Destinations.check(experiment, new Secrets(System.getenv()), options.allowRemote());
    Needs.of(experiment).check();
  }

  /** Runs every trial into a new or empty folder, saving each as it ends. */
  public StoredRun run(Experiment experiment, Path directory) {
    admit(experiment, options);
    begin(experiment, directory);
    return complete(directory);
  }

  /** Stores the experiment and the environment, ahead of the first trial. */
  public void begin(Experiment experiment, Path directory) {
    Experiment planned = Plan.of(experiment, options.quick()).experiment();
    try {
      new RunStore(directory)
          .begin(planned, Environments.describe(planned, placement, installation, options.quick()));
    } catch (IOException failure) {
      throw unsaved(directory, failure);
    }
  }

  /** Runs the trials that a stored run lacks. */
  public StoredRun complete(Path directory) {
    StoredRun stored = RunStore.open(directory);
    var trials = new Trials(stored, new RunStore(directory), progress);
    if (trials.remain()) {
      progress.step("starting the generator and the backend");
      try (Rig rig = rig(stored.experiment())) {
        trials.runOn(rig);
      } catch (IOException failure) {
        throw unsaved(directory, failure);
      } finally {
        progress.finish();
      }
    }
    return RunStore.open(directory);
  }

  /** The generator and a new backend, for a caller that chooses its own levels as it goes. */
  public Rig rig(Experiment experiment) {
    boolean cold = generator == null;
    if (generator == null) {
      generator =
          placement.start(
              new Assignment.OfGenerator(placement.station(RoleKind.GENERATOR, Map.of())));
    }
    return new Rig(experiment, placement, generator, cold, secrets, progress);
  }

  /** Gives these flags to the JVM of each built-in service from now on, in place of any before. */
  public void addToServiceJvms(List<String> flags) {
    placement.addToServiceJvms(flags);
  }

  public RunOptions options() {
    return options;
  }

  private static HarnessFailure unsaved(Path directory, IOException failure) {
    return new HarnessFailure(
        "%s: the run could not be saved (%s). The trials that had finished are whole. Make room, then run `asyncbench resume %s`."
            .formatted(directory, failure.getMessage(), directory),
        failure);
  }

  @Override
  public void close() {
    progress.finish();
    placement.close();
    try {
      lock.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
