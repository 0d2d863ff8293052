package dev.asyncbench.run;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.MachineLock;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RoleLost;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.placement.UserEnvironment;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.store.Environment;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs experiments, one at a time, holding the machine's lock and one warm generator. */
public final class Runner implements AutoCloseable {
  private static final int MOST_LOSSES = 3;

  private final Progress progress;
  private final RunOptions options;
  private final Secrets secrets = new Secrets(UserEnvironment.variables());
  private final Installation installation = Installation.find();
  private final Instant opened;
  private final MachineLock lock;
  private final Placement placement;
  private @Nullable RunningRole generator;

  private Runner(Progress progress, RunOptions options) throws IOException {
    this.progress = progress;
    this.options = options;
    lock = MachineLock.acquire(progress::say);
    opened = Instant.now();
    try {
      placement = options.site().open(installation, secrets, progress::say);
    } catch (RuntimeException failure) {
      lock.close();
      throw failure;
    }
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
    Destinations.check(experiment, new Secrets(UserEnvironment.variables()), options.allowRemote());
    options.site().admit(experiment);
  }

  /** Runs every trial into a new or empty folder, saving each as it ends. */
  public StoredRun run(Experiment experiment, Path directory) {
    admit(experiment, options);
    begin(experiment, directory);
    return runTheRest(directory);
  }

  /** Stores the experiment and the environment, ahead of the first trial. */
  public void begin(Experiment experiment, Path directory) {
    Experiment planned = Plan.of(experiment, options.quick()).experiment();
    Needs.of(planned).check(placement::limit);
    try {
      new RunStore(directory)
          .begin(planned, Environments.describe(planned, placement, installation, options));
    } catch (IOException failure) {
      throw unsaved(directory, failure);
    }
  }

  /** Runs the trials that a stopped run lacks, if they can be compared with those that it has. */
  public StoredRun complete(Path directory) {
    StoredRun begun = RunStore.open(directory);
    String site = begun.environment().facts().getOrDefault(Environment.PLACEMENT, "");
    if (!site.equals(options.site().description())) {
      throw new BadInput(
          "%s: the run was begun %s, and trials from two places cannot be mixed. Resume it in the same way."
              .formatted(directory, site.isEmpty() ? "on the host" : "with `" + site + "`"));
    }
    if (!new Trials(begun, new RunStore(directory), progress).remain()) {
      return begun;
    }
    admitEnvironment(begun, directory);
    return runTheRest(directory);
  }

  private void admitEnvironment(StoredRun begun, Path directory) {
    var change =
        new EnvironmentChange(
            begun.environment(),
            Environments.describe(begun.experiment(), placement, installation, options));
    if (!options.allowMixed()) {
      change.requireComparable(directory);
    }
    Needs.of(begun.experiment()).check(placement::limit);
    String note = change.note(begun.trials().size()).orElse(null);
    if (note != null && !begun.environment().notes().contains(note)) {
      progress.say(note);
      try {
        new RunStore(directory).note(note);
      } catch (IOException failure) {
        throw unsaved(directory, failure);
      }
    }
  }

  private StoredRun runTheRest(Path directory) {
    despiteLosses(
        directory,
        () -> {
          StoredRun stored = RunStore.open(directory);
          var trials = new Trials(stored, new RunStore(directory), progress);
          if (trials.remain()) {
            progress.step("starting the generator and the backend");
            try (Rig rig = rig(stored.experiment(), directory)) {
              trials.runOn(rig);
            }
          }
        });
    return RunStore.open(directory);
  }

  /** Work that saves its trials as they end, and goes on from them if it is called again. */
  public interface Resumable {
    void run() throws IOException;
  }

  /** When a container is lost, puts that on record and calls the work again, with fresh roles. */
  public void despiteLosses(Path directory, Resumable work) {
    try {
      for (int losses = 0; ; losses++) {
        try {
          work.run();
          return;
        } catch (RoleLost lost) {
          generator = null;
          if (losses == MOST_LOSSES || Shutdown.underWay()) {
            throw new HarnessFailure(
                "The run stops, since %s, after %d such losses. Check the hosts and their network. The trials that had finished are whole."
                    .formatted(lost.getMessage(), losses),
                lost);
          }
          String note =
              "One attempt was invalid and was made again: during \"%s\", %s."
                  .formatted(progress.step(), lost.getMessage());
          progress.say(note);
          new RunStore(directory).note(note);
        }
      }
    } catch (IOException failure) {
      throw unsaved(directory, failure);
    } finally {
      progress.finish();
    }
  }

  /** The generator and a new backend, whose metrics are labelled with the run's folder. */
  public Rig rig(Experiment experiment, Path directory) {
    boolean cold = generator == null;
    if (generator == null) {
      generator = placement.start(new Assignment.OfGenerator(RoleKind.GENERATOR.station(Map.of())));
    }
    return new Rig(
        experiment, RunFolder.label(directory), placement, generator, cold, secrets, progress);
  }

  /**
   * Gives these flags to the JVM of each built-in service from now on, in place of any before. Only
   * on the host.
   */
  public void addToServiceJvms(List<String> flags) {
    ((LocalPlacement) placement).addToServiceJvms(flags);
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
    if (generator != null) {
      DashboardLink.of(System.getenv(), opened, Instant.now())
          .ifPresent(link -> progress.say("Dashboards: " + link));
    }
    placement.close();
    try {
      lock.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
