package dev.asyncbench.theory;

/** Something that a request holds for a time. */
sealed interface Resource {
  /** A call in flight: a connection, and a place at the backend. */
  record Call(String backend) implements Resource {}

  record Cpu() implements Resource {}

  /** A place in a {@code limit} step. */
  record Permit(int slot, int max) implements Resource {}
}
