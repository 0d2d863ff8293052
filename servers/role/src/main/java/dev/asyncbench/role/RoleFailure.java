package dev.asyncbench.role;

/** Ends a role for a reason that its message gives in full, so no stack trace is printed. */
public final class RoleFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RoleFailure(String message) {
    super(message);
  }
}
