package dev.asyncbench.profile;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.run.Level;
import dev.asyncbench.run.Levels;
import dev.asyncbench.run.TrialPlan;
import dev.asyncbench.run.TrialSource;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.Trial;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One trial of each service, at the highest level, with Flight Recorder's flags added. */
final class ProfileTrials implements TrialSource, AutoCloseable {
  private final Level highest;
  private final Map<String, FlightRecording> recordings = new HashMap<>();
  private final Map<String, LevelData> measured = new HashMap<>();

  ProfileTrials(Load load) {
    highest = new Level(load.shapes().getLast(), load.duration()).once();
  }

  void add(Service service) throws IOException {
    recordings.put(service.name(), new FlightRecording());
  }

  @Override
  public int rounds(Experiment experiment) {
    return 1;
  }

  @Override
  public Optional<TrialPlan> plan(TrialPlan asWritten) {
    String name = asWritten.service().name();
    return Optional.ofNullable(recordings.get(name))
        .map(
            recording ->
                asWritten
                    .with(new Levels.Listed(List.of(highest)), "profile of " + name)
                    .plusFlags(recording.jvmFlags()));
  }

  @Override
  public void finished(Trial trial) {
    measured.put(trial.service(), trial.levels().getFirst());
  }

  FlightRecording recordingOf(Service service) {
    return requireNonNull(recordings.get(service.name()));
  }

  LevelData levelOf(Service service) {
    return requireNonNull(measured.get(service.name()));
  }

  @Override
  public void close() throws IOException {
    for (FlightRecording recording : recordings.values()) {
      recording.close();
    }
  }
}
