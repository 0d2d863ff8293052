package dev.asyncbench.validity;

/**
 * Something that the service itself did in a level, which no problem of the harness excuses.
 *
 * @param at when its good replies stopped, in seconds from the window's start
 * @param seconds for a stall, the least that it lasted; otherwise 0
 * @param afterBacklog whether requests had been piling up, so that the load may explain it
 * @param usersWaited for a stall of every route in a closed loop, for how long its users waited and
 *     sent nothing, lead-in included; otherwise 0
 */
public record Incident(
    Kind kind, double at, double seconds, boolean afterBacklog, double usersWaited) {
  /** From the weightiest. */
  public enum Kind {
    OUT_OF_MEMORY,
    CRASH,
    /** It gave no good reply for a while, though it had been keeping up. */
    STALL
  }

  public boolean isStall() {
    return kind == Kind.STALL;
  }
}
