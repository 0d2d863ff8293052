package dev.asyncbench.theory;

import org.jspecify.annotations.Nullable;

/** Something that a request holds for a time. */
sealed interface Held {
  /** A call in flight: a connection, and a place at the backend. */
  record Call(String backend) implements Held {}

  /** What a call adds to each other one that its backend is serving. */
  record Contention(String backend) implements Held {}

  record Cpu() implements Held {}

  /** A place in a {@code limit} step. */
  record Permit(int slot, int max) implements Held {}

  /** A transaction's connection, while no call uses it. */
  record IdleConnection(String backend) implements Held {}

  record Lock(int slot, @Nullable String name) implements Held {}
}
