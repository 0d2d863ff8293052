package dev.asyncbench.containers;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.containers.AgentRequest.Reply;
import dev.asyncbench.containers.AgentRequest.Status;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.LocalPlacement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Command;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs one kind of role for one runner, until the connection to that runner ends. */
public final class Agent implements AutoCloseable {
  /**
   * The name under which a reply to {@link AgentRequest.Configure} gives the round trip to the
   * service.
   */
  static final String ROUND_TRIP_MILLIS = "round.trip";

  private static final Duration RECONNECT_DELAY = Duration.ofSeconds(1);
  private static final Duration IDLE_TIMEOUT = Duration.ofDays(1);

  private final AgentInfo info;
  private final CpuPlan cpus;
  private final LocalPlacement placement;
  private final @Nullable ReachabilityProbe probe;
  private @Nullable RunningRole role;

  private Agent(AgentInfo info, AgentRequest.Configure configure) {
    this.info = info;
    cpus = configure.divideCpus() ? CpuPlan.forThisMachine() : CpuPlan.undivided();
    placement = new LocalPlacement(Installation.find(), new Secrets(Map.of()), cpus);
    String peer = configure.peer();
    probe = peer == null ? null : new ReachabilityProbe(peer);
  }

  /** Serves one runner after another, and never returns. */
  public static void serve(
      RoleKind kind, String node, String runner, int port, Path secret, PrintWriter log) {
    if (kind == RoleKind.SERVICE) {
      AgentWarmUp.run();
    }
    log.println("The " + kind.key() + " is waiting for a runner.");
    while (true) {
      try (var socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(runner, port), (int) RunSecret.HANDSHAKE_TIMEOUT.toMillis());
        try (AgentConnection connection = AgentConnection.over(socket)) {
          RunSecret.read(secret).authenticateAsAgent(connection);
          serveRunner(
              connection, AgentInfo.here(kind, node, socket.getLocalAddress().getHostAddress()));
        }
      } catch (IOException noRunner) {
        LockSupport.parkNanos(RECONNECT_DELAY.toNanos());
      }
    }
  }

  private static void serveRunner(AgentConnection connection, AgentInfo info) throws IOException {
    connection.send(info);
    try (var agent =
        new Agent(info, connection.receive(AgentRequest.Configure.class, IDLE_TIMEOUT))) {
      connection.send(agent.configured());
      while (true) {
        connection.send(agent.handle(connection.receive(AgentRequest.class, IDLE_TIMEOUT)));
      }
    }
  }

  private Reply configured() {
    OptionalDouble roundTrip = probe == null ? OptionalDouble.empty() : probe.roundTripMillis();
    Readings readings =
        roundTrip.isPresent()
            ? new Readings(Map.of(ROUND_TRIP_MILLIS, roundTrip.getAsDouble()))
            : Readings.NONE;
    List<Integer> own = cpus.pinned() ? info.role().cpusIn(cpus) : cpus.all();
    return unlessPartitioned(
        new Reply(
            Status.DONE, new Answer.Sample(readings), own + (cpus.pinned() ? "" : ", shared")));
  }

  private Reply handle(AgentRequest request) {
    try {
      return unlessPartitioned(run(request));
    } catch (HarnessFailure failure) {
      return unlessPartitioned(Reply.of(Status.ROLE_FAILED, String.valueOf(failure.getMessage())));
    }
  }

  private Reply unlessPartitioned(Reply reply) {
    return probe != null && probe.unreachable()
        ? Reply.of(Status.CUT_OFF, "it could not reach the service's container")
        : reply;
  }

  private Reply run(AgentRequest request) {
    return switch (request) {
      case AgentRequest.Configure _ -> configured();
      case AgentRequest.Start(Assignment assignment) -> {
        role = placement.start(assignment.at(info.address()));
        yield Reply.of(role.ready());
      }
      case AgentRequest.Ask(Command command) -> Reply.of(role().ask(command));
      case AgentRequest.Alive _ -> Reply.of(role().alive() ? Status.DONE : Status.ROLE_FAILED, "");
      case AgentRequest.ReadOs _ -> Reply.of(new Answer.Sample(role().readOs()));
      case AgentRequest.ReadStacks _ -> Reply.of(new Answer.Sample(role().readStacks()));
      case AgentRequest.LendCpusToCompiler(boolean lend) -> {
        role().lendCpusToCompiler(lend);
        yield Reply.of(new Answer.Done());
      }
      case AgentRequest.TakeLog _ -> Reply.of(Status.DONE, role().log().take());
      case AgentRequest.Stop _ -> {
        role().close();
        yield Reply.of(Status.DONE, role().log().take());
      }
    };
  }

  private RunningRole role() {
    return requireNonNull(role, "no role has been started");
  }

  @Override
  public void close() {
    if (probe != null) {
      probe.close();
    }
    placement.close();
  }
}
