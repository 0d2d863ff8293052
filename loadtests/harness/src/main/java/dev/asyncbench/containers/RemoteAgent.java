package dev.asyncbench.containers;

import dev.asyncbench.placement.RoleLost;
import dev.asyncbench.placement.RunningRole;
import java.io.IOException;
import java.time.Duration;

/** An agent, as the runner sees it. */
record RemoteAgent(AgentConnection connection, AgentInfo info) {
  /** Added to the agent's own timeout for its role. */
  private static final Duration SLACK = Duration.ofSeconds(10);

  /**
   * Throws {@link RoleLost} if the agent is gone or partitioned, and then for every later request.
   */
  AgentRequest.Reply send(AgentRequest request) {
    Duration timeout =
        request instanceof AgentRequest.Start
            ? RunningRole.LONGEST_START
            : RunningRole.LONGEST_ANSWER;
    connection.send(request);
    try {
      AgentRequest.Reply reply = connection.receive(AgentRequest.Reply.class, timeout.plus(SLACK));
      if (reply.status() == AgentRequest.Status.CUT_OFF) {
        throw new IOException(reply.text());
      }
      return reply;
    } catch (IOException failure) {
      connection.close();
      throw new RoleLost("%s was lost: %s".formatted(info.name(), failure.getMessage()));
    }
  }
}
