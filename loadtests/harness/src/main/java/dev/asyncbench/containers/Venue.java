package dev.asyncbench.containers;

import dev.asyncbench.machine.Resource;
import java.util.Optional;

/** What keeps the agents' containers running, and brings their calls to a {@link Switchboard}. */
public interface Venue extends AutoCloseable {
  Switchboard switchboard();

  /** Throws {@link HarnessFailure} if it knows why an agent will never call. */
  default void check() {}

  /** Where to look when an agent has not called, as a sentence. */
  String advice();

  /**
   * How to raise a container's limit, with {@code %d} for the amount wanted. Empty where the host's
   * own way works.
   */
  Optional<String> howToRaise(Resource resource);

  @Override
  void close();
}
