package dev.asyncbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.containers.Relay;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.placement.Lines;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "relay",
    hidden = true,
    description = "In a container: carry agents' calls over standard input and output.")
final class RelayCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    // The manager may share a machine with the service's node.
    CpuPlan.forThisMachine().stepAside();
    try (Relay relay = Relay.inContainer()) {
      relay.start(spec.commandLine().getOut()::println);
      Lines.read(new InputStreamReader(System.in, UTF_8), Integer.MAX_VALUE, relay::fromRunner);
    }
    return ExitStatus.DONE;
  }
}
