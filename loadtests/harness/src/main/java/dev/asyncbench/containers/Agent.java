package dev.asyncbench.containers;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.containers.Errand.Outcome;
import dev.asyncbench.containers.Errand.Reply;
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

/** Runs one kind of role for one runner, until the line to that runner ends. */
public final class Agent implements AutoCloseable {
  /** The name under which a reply to {@link Errand.Settle} gives the round trip to the service. */
  static final String ROUND_TRIP_MILLIS = "round.trip";

  private static final Duration REDIAL = Duration.ofSeconds(1);
  private static final Duration LONGEST_SILENCE = Duration.ofDays(1);

  private final Host host;
  private final CpuPlan cpus;
  private final LocalPlacement placement;
  private final @Nullable PeerWatch watch;
  private @Nullable RunningRole role;

  private Agent(Host host, Errand.Settle settle) {
    this.host = host;
    cpus = settle.divideCpus() ? CpuPlan.forThisMachine() : CpuPlan.undivided();
    placement = new LocalPlacement(Installation.find(), new Secrets(Map.of()), cpus);
    String peer = settle.peer();
    watch = peer == null ? null : new PeerWatch(peer);
  }

  /** Serves one runner after another, and never returns. */
  public static void serve(
      RoleKind kind, String node, String runner, int port, Path secret, PrintWriter log) {
    if (kind == RoleKind.SERVICE) {
      Drill.run();
    }
    log.println("The " + kind.key() + " is waiting for a runner.");
    while (true) {
      try (var socket = new Socket()) {
        socket.connect(new InetSocketAddress(runner, port), (int) RunSecret.PATIENCE.toMillis());
        try (Line line = Line.over(socket)) {
          RunSecret.read(secret).call(line);
          converse(line, Host.here(kind, node, socket.getLocalAddress().getHostAddress()));
        }
      } catch (IOException noRunner) {
        LockSupport.parkNanos(REDIAL.toNanos());
      }
    }
  }

  private static void converse(Line line, Host host) throws IOException {
    line.send(host);
    try (var agent = new Agent(host, line.receive(Errand.Settle.class, LONGEST_SILENCE))) {
      line.send(agent.settled());
      while (true) {
        line.send(agent.attempt(line.receive(Errand.class, LONGEST_SILENCE)));
      }
    }
  }

  private Reply settled() {
    OptionalDouble roundTrip = watch == null ? OptionalDouble.empty() : watch.roundTripMillis();
    Readings readings =
        roundTrip.isPresent()
            ? new Readings(Map.of(ROUND_TRIP_MILLIS, roundTrip.getAsDouble()))
            : Readings.NONE;
    List<Integer> own = cpus.pinned() ? host.role().cpusIn(cpus) : cpus.all();
    return unlessCutOff(
        new Reply(
            Outcome.DONE, new Answer.Sample(readings), own + (cpus.pinned() ? "" : ", shared")));
  }

  private Reply attempt(Errand errand) {
    try {
      return unlessCutOff(run(errand));
    } catch (HarnessFailure failure) {
      return unlessCutOff(Reply.of(Outcome.ROLE_FAILED, String.valueOf(failure.getMessage())));
    }
  }

  private Reply unlessCutOff(Reply reply) {
    return watch != null && watch.cutOff()
        ? Reply.of(Outcome.CUT_OFF, "it could not reach the service's container")
        : reply;
  }

  private Reply run(Errand errand) {
    return switch (errand) {
      case Errand.Settle _ -> settled();
      case Errand.Start(Assignment assignment) -> {
        role = placement.start(assignment.at(host.address()));
        yield Reply.of(role.ready());
      }
      case Errand.Ask(Command command) -> Reply.of(role().ask(command));
      case Errand.Alive _ -> Reply.of(role().alive() ? Outcome.DONE : Outcome.ROLE_FAILED, "");
      case Errand.ReadOs _ -> Reply.of(new Answer.Sample(role().readOs()));
      case Errand.ReadStacks _ -> Reply.of(new Answer.Sample(role().readStacks()));
      case Errand.LendCpusToCompiler(boolean lend) -> {
        role().lendCpusToCompiler(lend);
        yield Reply.of(new Answer.Done());
      }
      case Errand.TakeLog _ -> Reply.of(Outcome.DONE, role().log().take());
      case Errand.Stop _ -> {
        role().close();
        yield Reply.of(Outcome.DONE, role().log().take());
      }
    };
  }

  private RunningRole role() {
    return requireNonNull(role, "no role has been started");
  }

  @Override
  public void close() {
    if (watch != null) {
      watch.close();
    }
    placement.close();
  }
}
