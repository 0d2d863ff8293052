package dev.asyncbench.experiment;

import dev.asyncbench.workload.Step;
import dev.asyncbench.yaml.MappingWriter;
import java.util.ArrayList;
import java.util.List;

/** Writes steps in the form that {@link StepReader} reads. */
final class StepWriter {
  private StepWriter() {}

  static MappingWriter write(Step step) {
    var fields = new MappingWriter();
    return switch (step) {
      case Step.Call call -> fields.put("call", call.backend());
      case Step.Compute compute -> fields.put("compute", compute.duration());
      case Step.Wait wait -> fields.put("wait", wait.duration());
      case Step.Sequence sequence -> fields.put("sequence", list(sequence.steps()));
      case Step.Parallel parallel -> fields.put("parallel", list(parallel.steps()));
      case Step.Timeout timeout ->
          wrapper(
              "timeout", fields.put("after", timeout.after()).put("then", timeout.then()), timeout);
      case Step.Retry retry ->
          wrapper(
              "retry",
              fields.put("attempts", retry.attempts()).put("backoff", retry.backoff()),
              retry);
      case Step.Cache cache ->
          wrapper("cache", fields.put("ttl", cache.ttl()).put("refresh", cache.refresh()), cache);
      case Step.Limit limit ->
          wrapper(
              "limit", fields.put("max", limit.max()).put("when_full", limit.whenFull()), limit);
      case Step.Detach detach -> wrapper("detach", fields, detach);
    };
  }

  private static MappingWriter wrapper(String kind, MappingWriter settings, Step.Wrapper step) {
    return new MappingWriter().put(kind, settings.put("do", write(step.body())));
  }

  /** A run of equal steps becomes one with {@code times}, which also keeps their slots shared. */
  private static List<MappingWriter> list(List<Step> steps) {
    List<MappingWriter> list = new ArrayList<>();
    int start = 0;
    while (start < steps.size()) {
      int end = start + 1;
      while (end < steps.size() && steps.get(end).equals(steps.get(start))) {
        end++;
      }
      MappingWriter step = write(steps.get(start));
      list.add(end - start == 1 ? step : step.put("times", end - start));
      start = end;
    }
    return list;
  }
}
