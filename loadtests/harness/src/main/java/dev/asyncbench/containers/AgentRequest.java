package dev.asyncbench.containers;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import org.jspecify.annotations.Nullable;

/**
 * What the runner asks of an agent. It is data for a built-in role, and never a command line.
 *
 * <p>The JSON names are fixed, since an image from another build of this version may run the agent.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
sealed interface AgentRequest {
  /**
   * The first request. Its reply's text describes the CPUs that the role will have.
   *
   * @param divideCpus whether other roles may use the same CPUs, so that each must keep to its part
   * @param peer the address of the service's container, to probe; null for the service
   */
  @JsonTypeName("Settle")
  record Configure(boolean divideCpus, @Nullable String peer) implements AgentRequest {}

  record Start(Assignment assignment) implements AgentRequest {}

  record Ask(Command command) implements AgentRequest {}

  record Alive() implements AgentRequest {}

  record ReadOs() implements AgentRequest {}

  record ReadStacks() implements AgentRequest {}

  record LendCpusToCompiler(boolean lend) implements AgentRequest {}

  record TakeLog() implements AgentRequest {}

  /** Its reply's text is the rest of the role's log. */
  record Stop() implements AgentRequest {}

  /** The agent's reply. With any status but the first, the text says what went wrong. */
  record Reply(@JsonProperty("outcome") Status status, Answer answer, String text) {
    static Reply of(Answer answer) {
      return new Reply(Status.DONE, answer, "");
    }

    static Reply of(Status status, String text) {
      return new Reply(status, new Answer.Done(), text);
    }
  }

  enum Status {
    DONE,
    /** The role's JVM has ended, or could not start. */
    ROLE_FAILED,
    /** The container could not reach the service's. */
    CUT_OFF
  }
}
