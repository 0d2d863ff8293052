package dev.asyncbench.validity;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.ProcessMeters;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.store.RoleReadings;
import dev.asyncbench.workload.Backend;
import java.util.ArrayList;
import java.util.List;

/**
 * Lists the checks that a level's data did not allow, so that their silence is not taken for a
 * pass.
 */
final class ChecksNotMade {
  private static final String OLD_FORMAT =
      "the run was stored in format 1, which did not record it";

  private final Evidence evidence;
  private final LevelData level;
  private final List<NotMade> found = new ArrayList<>();

  private ChecksNotMade(Evidence evidence) {
    this.evidence = evidence;
    level = evidence.level();
  }

  static List<NotMade> of(Evidence evidence) {
    var omissions = new ChecksNotMade(evidence);
    omissions.ofCounts();
    omissions.ofProcess();
    omissions.ofHarness();
    omissions.ofOverload();
    return List.copyOf(omissions.found);
  }

  private void ofCounts() {
    boolean own = !evidence.service().traits().reportsInFlight();
    String why = own ? "only a built-in model reports its counts" : unread();
    addIf(
        own || level.service().inLevel(Meters.SERVER_REQUESTS).isEmpty(),
        "the service answered as many requests as were sent",
        why);
    addIf(
        own && evidence.backends().findAny().isPresent(),
        "the backend received as many calls as the service made",
        why);
    if (evidence.backends().anyMatch(backend -> backend.type() == Backend.Type.POSTGRES)) {
      addIf(
          !own,
          "the backend received as many calls as the service made",
          "PostgreSQL's calls are not counted");
      addIf(true, "PostgreSQL replied on time", "only an HTTP backend times its own replies");
    }
  }

  private void ofProcess() {
    RoleReadings service = level.service();
    boolean readable =
        service.inWindow(ProcessMeters.IDLE_SECONDS).isPresent()
            && service.inWindow(ProcessMeters.CPU_SECONDS).isPresent();
    addIf(!readable, "the service had its CPUs to itself", unread());
    addIf(
        service.closed().get(ProcessMeters.DESCRIPTOR_LIMIT).isEmpty(),
        "the service ran out of file descriptors",
        unread());
    addIf(
        service.inWindow(ProcessMeters.COMPILER_CPU_SECONDS).isEmpty(),
        "the service was still being compiled",
        readable ? "only a HotSpot JVM's compiler can be watched" : unread());
  }

  private void ofHarness() {
    if (level.client().loopLag() == null) {
      addIf(true, "the harness was paused while nothing was due", OLD_FORMAT);
      addIf(true, "a request was sent twice", OLD_FORMAT);
    }
    addIf(
        !evidence.shape().openLoop() && level.generator().busyShare().isEmpty(),
        "the generator set the pace of the closed loop",
        "this system does not give its CPU time");
  }

  private void ofOverload() {
    if (!evidence.shape().openLoop() || level.ending() != LevelData.Ending.DRAINED) {
      return;
    }
    boolean several = level.client().routes().size() > 1;
    addIf(several && evidence.total().flow().isEmpty(), "one route alone fell behind", OLD_FORMAT);
    for (String route : Overload.unjudged(evidence)) {
      addIf(
          true,
          several ? "a queue built up on the route " + route : "a queue built up",
          whyUnjudged());
    }
  }

  private String whyUnjudged() {
    if (evidence.experiment().load().varies()) {
      return "the window does not end with enough requests at a steady load";
    }
    return evidence.faulted()
        ? "no stretch between the faults had enough requests"
        : "it had too few requests";
  }

  private String unread() {
    if (!evidence.service().traits().restarts()) {
      return "a service given by url is not a process that the harness can watch";
    }
    return level.ending() == LevelData.Ending.CRASHED
        ? "the service had crashed"
        : "this system does not give those readings";
  }

  private void addIf(boolean omitted, String check, String why) {
    if (omitted) {
      found.add(new NotMade(check, why));
    }
  }
}
