package dev.asyncbench.swarm;

import dev.asyncbench.containers.RunSecret;
import dev.asyncbench.containers.Switchboard;
import dev.asyncbench.containers.Venue;
import dev.asyncbench.machine.CpuPlan;
import dev.asyncbench.machine.Resource;
import dev.asyncbench.machine.Shutdown;
import dev.asyncbench.placement.Child;
import dev.asyncbench.placement.ChildLog;
import dev.asyncbench.placement.Docker;
import dev.asyncbench.placement.HarnessFailure;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The Docker Swarm deployment: a stack made for one run. The runner stays where the user is, and
 * reaches the overlay network through the standard input and output of a relay container, so no
 * port is published.
 */
public final class SwarmVenue implements Venue {
  private static final Duration LONGEST_REMOVAL = Duration.ofSeconds(30);

  private final String name = "asyncbench-" + RunSecret.fresh().text().substring(0, 8);
  private final RunSecret secret = RunSecret.fresh();
  private final Switchboard switchboard = new Switchboard(secret);
  private final ChildLog relayLog = new ChildLog(UnaryOperator.identity());
  private final String image;
  private final Consumer<String> progress;
  private final Shutdown onExit;
  private @Nullable Child relay;
  private boolean removed;

  private SwarmVenue(String image, Consumer<String> progress) {
    this.image = image;
    this.progress = progress;
    // The service's node may be this very machine.
    CpuPlan.forThisMachine().stepAside();
    onExit = Shutdown.hook(this::remove);
  }

  /** Refuses a Swarm that cannot host a run. It deploys nothing. */
  public static void admit() {
    var _ = SwarmNode.usable();
  }

  public static SwarmVenue deploy(
      String image, int generators, int backends, int descriptors, Consumer<String> progress) {
    SwarmNode serviceNode = SwarmNode.forService(SwarmNode.usable());
    var venue = new SwarmVenue(image, progress);
    progress.accept(
        "Deploying the stack %s, with the service on %s."
            .formatted(venue.name, serviceNode.name()));
    try {
      venue.start(
          new StackFile(venue.name, image, serviceNode, descriptors).render(generators, backends));
      return venue;
    } catch (RuntimeException failure) {
      venue.close();
      throw failure;
    }
  }

  /** Synchronized, so that Ctrl-C cannot remove a stack that is still being made. */
  private synchronized void start(String stack) {
    if (removed) {
      throw new HarnessFailure("The run is stopping.");
    }
    // With the stack's label, the secret is removed along with it.
    Docker.run(
        secret.text(),
        "secret",
        "create",
        "--label",
        "com.docker.stack.namespace=" + name,
        name,
        "-");
    Docker.run(
        stack,
        "stack",
        "deploy",
        "--resolve-image",
        "never",
        "--with-registry-auth",
        "--compose-file",
        "-",
        name);
    Process process =
        Docker.start(
            List.of(
                "run",
                "--interactive",
                "--rm",
                "--cap-drop",
                "ALL",
                "--log-driver",
                "none",
                "--name",
                relayName(),
                "--network",
                network(),
                "--network-alias",
                "runner",
                image,
                "relay"));
    relay = new Child(process, this::relayPrinted, switchboard::relayEnded);
    switchboard.connect(relay::send);
  }

  private void relayPrinted(String line) {
    if (!switchboard.fromRelay(line)) {
      relayLog.add(line);
    }
  }

  @Override
  public Switchboard switchboard() {
    return switchboard;
  }

  @Override
  public void check() {
    String tasks =
        Docker.attempt("", "stack", "ps", "--no-trunc", "--format", "{{.Node}}: {{.Error}}", name)
            .output();
    Optional<String> lacking =
        tasks.lines().filter(task -> task.contains("No such image")).findFirst();
    if (lacking.isPresent()) {
      throw new HarnessFailure(
          "The node %s does not have the image %s, and could not pull it. Push the image to a registry that every node reaches, or copy it there with `docker save` and `docker load`."
              .formatted(lacking.get().split(":", 2)[0], image));
    }
    if (relay != null && !relay.alive()) {
      throw new HarnessFailure(
          "The relay into the Swarm, a container of the image %s on the manager, has ended. %s"
              .formatted(image, relayLog.tail()));
    }
  }

  @Override
  public String advice() {
    return "The stack's tasks were:\n"
        + Docker.attempt(
                "",
                "stack",
                "ps",
                "--no-trunc",
                "--format",
                "  {{.Name}} on {{.Node}}: {{.CurrentState}} {{.Error}}",
                name)
            .output();
  }

  @Override
  public Optional<String> howToRaise(Resource resource) {
    return switch (resource) {
      case DESCRIPTORS -> Optional.of("add --descriptors %d");
      case PORTS -> Optional.of("raise both --generators and --backends");
      case THREADS, MEMORY, BACKLOG -> Optional.empty();
    };
  }

  @Override
  public void close() {
    remove();
    CpuPlan.forThisMachine().stepBack();
    onExit.close();
  }

  private synchronized void remove() {
    if (removed) {
      return;
    }
    removed = true;
    if (relay != null) {
      relay.close();
    }
    Docker.attempt("", "rm", "--force", relayName());
    long deadline = System.nanoTime() + LONGEST_REMOVAL.toNanos();
    // The network cannot be removed until the last container has left it.
    while (!Docker.attempt("", "stack", "rm", name).succeeded()) {
      if (System.nanoTime() > deadline) {
        progress.accept(
            "The stack could not be removed. Remove it with `docker stack rm " + name + "`.");
        return;
      }
      LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    }
    progress.accept("Removed the stack " + name + ".");
  }

  private String network() {
    return name + "_" + StackFile.NETWORK;
  }

  private String relayName() {
    return name + "-relay";
  }
}
