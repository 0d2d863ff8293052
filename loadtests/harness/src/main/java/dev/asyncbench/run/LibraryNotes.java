package dev.asyncbench.run;

import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.ModelSettings;
import dev.asyncbench.workload.Step;
import java.util.ArrayList;
import java.util.List;

/** Where a library makes a figure of this experiment mislead, as sentences for the report. */
final class LibraryNotes {
  /** The size of the buffers that the built-in services' libraries hold for each connection. */
  private static final int SMALL_REPLY_BYTES = 2048;

  private LibraryNotes() {}

  static List<String> of(Experiment experiment) {
    List<String> notes = new ArrayList<>();
    if (experiment.services().stream().anyMatch(service -> service.kind().metrics() != null)) {
      notes.add(
          "The direct memory of a service with `metrics` is that of the JVM's buffer pools. Netty, which WebFlux and Vert.x use, can hold direct memory outside them, so that figure is a lower bound. Compare resident memory instead.");
    }
    if (experiment.services().stream()
        .anyMatch(service -> readsLargeReplies(experiment, service))) {
      notes.add(
          "A backend's replies are over 2 KB, and the HTTP clients read those in different ways. HttpClient async (undertow-async, sync-over-async) holds buffers of up to 48 KB for each connection, and the others do not. Part of a difference in CPU or memory is then the library's, and not the model's.");
    }
    if (experiment.usesDotnet()) {
      notes.add(
          "On .NET, Kestrel reads a request only once the ThreadPool has a thread for it. One that waits for a thread is therefore not among the requests in flight: it is in the pool's queue, or still in the kernel, where it takes no heap. A request's time is not divided into parts. Threads there are all those of the process, about a dozen of them the runtime's own.");
    }
    if (experiment.services().stream()
        .anyMatch(
            service ->
                service.traits().waitHolds() == Traits.Wait.GROWING_POOL_THREAD
                    && service.settings().map(ModelSettings::minThreads).isEmpty())) {
      notes.add(
          ".NET's ThreadPool adds threads slowly when they block, and keeps them from one level to the next. The figures of a blocking .NET service therefore depend on the length of the window. Use a minute or more, or set min_threads.");
    }
    return notes;
  }

  private static boolean readsLargeReplies(Experiment experiment, Service service) {
    List<Step> steps = service.steps().toList();
    return service.traits().hasJit()
        && experiment.backends().stream()
            .filter(backend -> backend.type() == Backend.Type.HTTP)
            .filter(backend -> backend.size() > SMALL_REPLY_BYTES)
            .anyMatch(backend -> steps.contains(new Step.Call(backend.name())));
  }
}
