package dev.asyncbench.containers;

/** What keeps the agents' containers running, and brings their calls to a {@link Switchboard}. */
public interface Venue extends AutoCloseable {
  Switchboard switchboard();

  /** Throws {@link HarnessFailure} if it knows why an agent will never call. */
  default void check() {}

  /** Where to look when an agent has not called, as a sentence. */
  String advice();

  @Override
  void close();
}
