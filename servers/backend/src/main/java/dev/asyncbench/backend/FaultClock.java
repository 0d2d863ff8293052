package dev.asyncbench.backend;

import dev.asyncbench.workload.Fault;
import java.util.List;

/** A backend's faults, placed on the clock of one measured window. */
record FaultClock(List<Fault> faults, long openedAt) {
  static final FaultClock NONE = new FaultClock(List.of(), 0);

  /** What the faults under way do to a call that arrives. Overlapping slowdowns add up. */
  record Effect(boolean refused, long heldNanos, long extraNanos) {}

  Effect at(long now) {
    boolean refused = false;
    long held = 0;
    long extra = 0;
    for (Fault fault : faults) {
      long into = now - openedAt - fault.from().toNanos();
      long left = fault.lasting().toNanos() - into;
      if (into >= 0 && left > 0) {
        switch (fault.kind()) {
          case REFUSAL -> refused = true;
          case HANG -> held = Math.max(held, left);
          case SLOWDOWN -> extra += fault.extra().toNanos();
        }
      }
    }
    return new Effect(refused, held, extra);
  }
}
