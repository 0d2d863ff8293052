package dev.asyncbench.containers;

import dev.asyncbench.machine.ProcessProbe;
import dev.asyncbench.placement.Lines;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Json;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * Has an agent's JVM compile the code that samples a role, by sampling itself. The service's agent
 * shares the service's CPUs, and a level's few samples a second would otherwise be interpreted and
 * compiled there, at a cost near to what counts as contention.
 */
final class AgentWarmUp {
  /** HotSpot first compiles a method after some 200 calls, and looks at the count every 128. */
  private static final int ROUNDS = 400;

  private AgentWarmUp() {}

  static void run() {
    ProcessProbe probe = ProcessProbe.of(ProcessHandle.current(), List.of(), false);
    for (int round = 0; round < ROUNDS; round++) {
      var sample = new Answer.Sample(probe.read());
      roundTrip(
          new AgentRequest.Ask(new Command.Read()), line -> Json.read(line, AgentRequest.class));
      roundTrip(sample, line -> Json.write(AgentRequest.Reply.of(Json.read(line, Answer.class))));
    }
  }

  private static void roundTrip(Object message, Consumer<String> receiver) {
    try {
      Lines.read(new StringReader(Json.write(message) + "\n"), Integer.MAX_VALUE, receiver);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
