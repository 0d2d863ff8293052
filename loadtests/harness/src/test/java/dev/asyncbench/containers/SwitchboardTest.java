package dev.asyncbench.containers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.RoleKind;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Authentication of agents, over real sockets. */
class SwitchboardTest {
  @TempDir Path folder;

  @Test
  void onlyAnAgentWithTheRunsSecretIsAdmitted() throws Exception {
    Path secret = folder.resolve("secret");
    try (var listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        var venue = new ComposeVenue(secret, listener);
        AgentConnection stranger =
            AgentConnection.over(new Socket(listener.getInetAddress(), listener.getLocalPort()));
        AgentConnection agent =
            AgentConnection.over(new Socket(listener.getInetAddress(), listener.getLocalPort()))) {
      assertThatThrownBy(() -> RunSecret.fresh().authenticateAsAgent(stranger))
          .hasMessage("the connection ended");
      RunSecret.read(secret).authenticateAsAgent(agent);
      agent.send(AgentInfo.here(RoleKind.BACKEND, "node-1", "127.0.0.1"));

      assertThat(venue.switchboard().nextAgent(Duration.ofSeconds(10)).orElseThrow().info().name())
          .isEqualTo("the backend on node-1");
      assertThat(venue.switchboard().nextAgent(Duration.ZERO)).isEmpty();
    }
  }

  @Test
  void anAgentRefusesARunnerWithoutTheSecret() {
    try (var connection = new AgentConnection(_ -> {}, () -> {})) {
      connection.arrived("\"challenge\"");
      connection.arrived("\"a guess\"");

      assertThatThrownBy(() -> RunSecret.fresh().authenticateAsAgent(connection))
          .hasMessageContaining("this run's secret");
    }
  }

  @Test
  void rolesThatNeverComeAreNamed() throws Exception {
    var venue =
        new ComposeVenue(
            folder.resolve("secret"), new ServerSocket(0, 10, InetAddress.getLoopbackAddress()));
    try (var placement = new ContainerPlacement(venue, 1, 1, Duration.ofMillis(1))) {
      assertThatThrownBy(placement::facts)
          .isInstanceOf(HarnessFailure.class)
          .hasMessageContaining("lacks a generator and a backend and a service")
          .hasMessageContaining("docker-compose logs");
    }
  }
}
