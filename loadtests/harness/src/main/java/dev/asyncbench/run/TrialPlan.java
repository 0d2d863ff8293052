package dev.asyncbench.run;

import dev.asyncbench.experiment.Service;
import dev.asyncbench.placement.Launch;
import java.util.List;

/**
 * One trial to run: a fresh service, warmed up and taken through some levels.
 *
 * @param repeat from 1; the trials of one repeat share a seed
 * @param launch how a built-in service is started
 * @param label names it in the progress log
 */
public record TrialPlan(
    Service service, int repeat, long seed, Launch launch, Levels levels, String label) {

  public TrialPlan with(Levels others, String newLabel) {
    return new TrialPlan(service, repeat, seed, launch, others, newLabel);
  }

  public TrialPlan plusFlags(List<String> flags) {
    return new TrialPlan(service, repeat, seed, launch.plusFlags(flags), levels, label);
  }
}
