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
  private final Member member;
  private final ChildLog log = new ChildLog(UnaryOperator.identity());
  private final Answer.Ready ready;
  private boolean closed;

  RemoteRole(Member member, Assignment assignment) {
    this.member = member;
    ready = (Answer.Ready) answerTo(new Errand.Start(assignment));
  }

  @Override
  public Answer.Ready ready() {
    return ready;
  }

  @Override
  public Answer ask(Command command) {
    return answerTo(new Errand.Ask(command));
  }

  /** A lost container is not a crash of the service, so that is thrown and not answered. */
  @Override
  public boolean alive() {
    return !closed && member.send(new Errand.Alive()).outcome() == Errand.Outcome.DONE;
  }

  @Override
  public Readings readOs() {
    return ((Answer.Sample) answerTo(new Errand.ReadOs())).readings();
  }

  @Override
  public Readings readStacks() {
    return ((Answer.Sample) answerTo(new Errand.ReadStacks())).readings();
  }

  @Override
  public void lendCpusToCompiler(boolean lend) {
    answerTo(new Errand.LendCpusToCompiler(lend));
  }

  @Override
  public ChildLog log() {
    if (!closed) {
      member.send(new Errand.TakeLog()).text().lines().forEach(log::add);
    }
    return log;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        member.send(new Errand.Stop()).text().lines().forEach(log::add);
      } catch (RoleLost lost) {
        // An agent ends its role when it loses the line.
      }
    }
  }

  private Answer answerTo(Errand errand) {
    Errand.Reply reply = member.send(errand);
    if (reply.outcome() != Errand.Outcome.DONE) {
      throw new HarnessFailure(reply.text());
    }
    return reply.answer();
  }
}
