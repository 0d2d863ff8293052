package dev.asyncbench.cli;

import dev.asyncbench.containers.Agent;
import dev.asyncbench.containers.Relay;
import dev.asyncbench.containers.RunSecret;
import dev.asyncbench.placement.RoleKind;
import java.nio.file.Path;
import java.security.Security;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "agent",
    hidden = true,
    description = "In a container: run one kind of role for the runner.")
final class AgentCommand implements Runnable {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "ROLE", description = "generator, backend or service.")
  RoleKind role = RoleKind.SERVICE;

  @Option(
      names = "--node",
      defaultValue = "${env:ASYNCBENCH_NODE:-}",
      description = "The Swarm node's name.")
  String node = "";

  @Option(names = "--runner", description = "The runner's host.")
  String runner = "runner";

  @Option(names = "--port", description = "The runner's port.")
  int port = Relay.PORT;

  @Option(names = "--secret", description = "The file that holds the run's secret.")
  Path secret = RunSecret.FILE;

  @Override
  public void run() {
    // The JVM would remember for ten seconds that the runner was not there yet.
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
    Security.setProperty("networkaddress.cache.ttl", "0");
    Agent.serve(role, node, runner, port, secret, spec.commandLine().getErr());
  }
}
