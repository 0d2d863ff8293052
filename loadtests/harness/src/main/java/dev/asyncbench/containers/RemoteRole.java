package dev.asyncbench.containers;

import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.ChildLog;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.RoleLost;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import java.util.function.UnaryOperator;

/** A role in a JVM that an agent started. */
final class RemoteRole implements RunningRole {
  private final RemoteAgent agent;
  private final ChildLog log = new ChildLog(UnaryOperator.identity());
  private final Answer.Ready ready;
  private boolean closed;

  RemoteRole(RemoteAgent agent, Assignment assignment) {
    this.agent = agent;
    ready = (Answer.Ready) answerTo(new AgentRequest.Start(assignment));
  }

  @Override
  public Answer.Ready ready() {
    return ready;
  }

  @Override
  public Answer ask(Command command) {
    return answerTo(new AgentRequest.Ask(command));
  }

  /** A lost container is not a crash of the service, so that is thrown and not answered. */
  @Override
  public boolean alive() {
    return !closed && agent.send(new AgentRequest.Alive()).status() == AgentRequest.Status.DONE;
  }

  @Override
  public Readings readOs() {
    return ((Answer.Sample) answerTo(new AgentRequest.ReadOs())).readings();
  }

  /** A built-in service ends when its heap runs out, so its log is fetched only then. */
  @Override
  public Readings readPod() {
    return alive() ? Readings.NONE : RunningRole.super.readPod();
  }

  @Override
  public Readings readStacks() {
    return ((Answer.Sample) answerTo(new AgentRequest.ReadStacks())).readings();
  }

  @Override
  public void lendCpusToCompiler(boolean lend) {
    answerTo(new AgentRequest.LendCpusToCompiler(lend));
  }

  @Override
  public ChildLog log() {
    if (!closed) {
      agent.send(new AgentRequest.TakeLog()).text().lines().forEach(log::add);
    }
    return log;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        agent.send(new AgentRequest.Stop()).text().lines().forEach(log::add);
      } catch (RoleLost lost) {
        // An agent ends its role when it loses the connection.
      }
    }
  }

  private Answer answerTo(AgentRequest request) {
    AgentRequest.Reply reply = agent.send(request);
    if (reply.status() != AgentRequest.Status.DONE) {
      throw new HarnessFailure(reply.text());
    }
    return reply.answer();
  }
}
