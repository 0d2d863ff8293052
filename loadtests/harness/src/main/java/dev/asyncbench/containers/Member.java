package dev.asyncbench.containers;

import dev.asyncbench.placement.RoleLost;
import dev.asyncbench.placement.RunningRole;
import java.io.IOException;
import java.time.Duration;

/** An agent, as the runner sees it. */
record Member(Line line, Host host) {
  /** Beyond the agent's own patience with its role. */
  private static final Duration SLACK = Duration.ofSeconds(10);

  /** Throws {@link RoleLost} if the agent is gone or cut off, and then for every later errand. */
  Errand.Reply send(Errand errand) {
    Duration patience =
        errand instanceof Errand.Start ? RunningRole.LONGEST_START : RunningRole.LONGEST_ANSWER;
    line.send(errand);
    try {
      Errand.Reply reply = line.receive(Errand.Reply.class, patience.plus(SLACK));
      if (reply.outcome() == Errand.Outcome.CUT_OFF) {
        throw new IOException(reply.text());
      }
      return reply;
    } catch (IOException failure) {
      line.close();
      throw new RoleLost("%s was lost: %s".formatted(host.name(), failure.getMessage()));
    }
  }
}
