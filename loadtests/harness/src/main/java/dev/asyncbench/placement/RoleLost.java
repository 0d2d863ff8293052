package dev.asyncbench.placement;

/** A role's container, its host or the way to it is gone. What was being measured is invalid. */
public final class RoleLost extends HarnessFailure {
  public RoleLost(String message) {
    super(message);
  }
}
