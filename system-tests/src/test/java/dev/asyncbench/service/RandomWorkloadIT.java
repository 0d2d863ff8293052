package dev.asyncbench.service;

import dev.asyncbench.role.Assignment;
import dev.asyncbench.workload.Model;
import java.io.IOException;

/** The same random trees, through a separate process. */
class RandomWorkloadIT extends RandomWorkloadTest {
  @Override
  @EveryModel
  void outcomesAndCallsAreAsTheStepsDefine(Model model) throws IOException {
    super.outcomesAndCallsAreAsTheStepsDefine(model);
  }

  @Override
  RunningService start(Assignment.OfService assignment) {
    return new ServiceProcess(assignment);
  }
}
