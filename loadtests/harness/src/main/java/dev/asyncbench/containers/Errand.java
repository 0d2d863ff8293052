package dev.asyncbench.containers;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import org.jspecify.annotations.Nullable;

/** What the runner asks of an agent. It is data for a built-in role, and never a command line. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
sealed interface Errand {
  /**
   * The first errand. Its reply's text describes the CPUs that the role will have.
   *
   * @param divideCpus whether other roles may use the same CPUs, so that each must keep to its part
   * @param peer the address of the service's container, to keep watch on; null for the service
   */
  record Settle(boolean divideCpus, @Nullable String peer) implements Errand {}

  record Start(Assignment assignment) implements Errand {}

  record Ask(Command command) implements Errand {}

  record Alive() implements Errand {}

  record ReadOs() implements Errand {}

  record ReadStacks() implements Errand {}

  record LendCpusToCompiler(boolean lend) implements Errand {}

  record TakeLog() implements Errand {}

  /** Its reply's text is the rest of the role's log. */
  record Stop() implements Errand {}

  /** The agent's reply. With any outcome but the first, the text says what went wrong. */
  record Reply(Outcome outcome, Answer answer, String text) {
    static Reply of(Answer answer) {
      return new Reply(Outcome.DONE, answer, "");
    }

    static Reply of(Outcome outcome, String text) {
      return new Reply(outcome, new Answer.Done(), text);
    }
  }

  enum Outcome {
    DONE,
    /** The role's JVM has ended, or could not start. */
    ROLE_FAILED,
    /** The container could not reach the service's. */
    CUT_OFF
  }
}
