package dev.asyncbench.containers;

import dev.asyncbench.machine.Resource;
import java.util.Optional;

/**
 * A deployment of the agents' containers, such as a Compose or Swarm stack. It keeps them running,
 * and passes their connections to a {@link Switchboard}.
 */
public interface Venue extends AutoCloseable {
  Switchboard switchboard();

  /** Throws {@link HarnessFailure} if it knows why an agent will never connect. */
  default void check() {}

  /** Where to look when an agent has not connected, as a sentence. */
  String advice();

  /**
   * How to raise a container's limit, with {@code %d} for the amount wanted. Empty where the host's
   * own way works.
   */
  Optional<String> howToRaise(Resource resource);

  @Override
  void close();
}
