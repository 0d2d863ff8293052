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

/** The runner's door, over real sockets. */
class SwitchboardTest {
  @TempDir Path folder;

  @Test
  void onlyACallerWithTheRunsSecretIsAdmitted() throws Exception {
    Path secret = folder.resolve("secret");
    try (var listener = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        var venue = new ComposeVenue(secret, listener);
        Line stranger = Line.over(new Socket(listener.getInetAddress(), listener.getLocalPort()));
        Line agent = Line.over(new Socket(listener.getInetAddress(), listener.getLocalPort()))) {
      assertThatThrownBy(() -> RunSecret.fresh().call(stranger)).hasMessage("the connection ended");
      RunSecret.read(secret).call(agent);
      agent.send(Host.here(RoleKind.BACKEND, "node-1", "127.0.0.1"));

      assertThat(
              venue.switchboard().nextArrival(Duration.ofSeconds(10)).orElseThrow().host().name())
          .isEqualTo("the backend on node-1");
      assertThat(venue.switchboard().nextArrival(Duration.ZERO)).isEmpty();
    }
  }

  @Test
  void anAgentRefusesARunnerWithoutTheSecret() {
    try (var line = new Line(_ -> {}, () -> {})) {
      line.arrived("\"challenge\"");
      line.arrived("\"a guess\"");

      assertThatThrownBy(() -> RunSecret.fresh().call(line))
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
