package dev.asyncbench.backend;

import dev.asyncbench.workload.Fault;
import java.util.List;

/** A backend's faults, placed on the clock of one measured window. */
record FaultClock(List<Fault> faults, long openedAt) {
  static final FaultClock NONE = new FaultClock(List.of(), 0);

  /**
   * What the faults under way do to a call that arrives. Overlapping slowdowns add up, and
   * overlapping errors strike independently.
   */
  record Effect(boolean refused, long heldNanos, long extraNanos, double errors) {}

  Effect at(long now) {
    boolean refused = false;
    long held = 0;
    long extra = 0;
    double errors = 0;
    for (Fault fault : faults) {
      long left = nanosLeft(fault, now);
      if (left > 0) {
        switch (fault.kind()) {
          case REFUSAL -> refused = true;
          case HANG -> held = Math.max(held, left);
          case SLOWDOWN -> extra += fault.extra().toNanos();
          case ERRORS -> errors += (1 - errors) * fault.share();
        }
      }
    }
    return new Effect(refused, held, extra, errors);
  }

  long underWay(long now) {
    return faults.stream().filter(fault -> nanosLeft(fault, now) > 0).count();
  }

  /** Zero or less unless the fault is under way. */
  private long nanosLeft(Fault fault, long now) {
    long into = now - openedAt - fault.from().toNanos();
    return into < 0 ? 0 : fault.lasting().toNanos() - into;
  }
}
