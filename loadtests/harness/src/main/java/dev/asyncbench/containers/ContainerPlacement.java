package dev.asyncbench.containers;

import dev.asyncbench.machine.Resource;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.Running;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Assignment;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs each role through the agents of its containers. */
public final class ContainerPlacement implements Placement {
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(90);

  private final Venue venue;
  private final Map<RoleKind, Integer> wanted;
  private final Duration timeout;
  private @Nullable AgentSet agents;

  public ContainerPlacement(Venue venue, int generators, int backends) {
    this(venue, generators, backends, LONGEST_WAIT);
  }

  ContainerPlacement(Venue venue, int generators, int backends, Duration timeout) {
    this.venue = venue;
    this.wanted =
        Map.of(RoleKind.GENERATOR, generators, RoleKind.BACKEND, backends, RoleKind.SERVICE, 1);
    this.timeout = timeout;
  }

  @Override
  public RunningRole start(Assignment assignment) {
    RoleKind kind = RoleKind.of(assignment);
    // A generator is the first role to start, so only then can the agents be changed unnoticed.
    if (kind == RoleKind.GENERATOR && agents != null && !agents.allConnected()) {
      agents.close();
      agents = null;
    }
    List<RunningRole> roles =
        agents().of(kind).stream()
            .<RunningRole>map(agent -> new RemoteRole(agent, assignment))
            .toList();
    return roles.size() == 1 ? roles.getFirst() : new ReplicatedRole(roles);
  }

  @Override
  public Running start(List<String> command, Map<String, String> environment) {
    throw new HarnessFailure(
        "A container runs only built-in models. Run a command: service on the host.");
  }

  @Override
  public Optional<Resource.Limit> limit(Resource resource) {
    // What is needed of memory and threads is nearly all the service's.
    boolean anyRole = resource != Resource.MEMORY && resource != Resource.THREADS;
    // Each generator has its own ports, and the service has all of its own towards each replica.
    int ranges =
        resource == Resource.PORTS
            ? Math.min(agents().of(RoleKind.GENERATOR).size(), agents().of(RoleKind.BACKEND).size())
            : 1;
    return agents()
        .infos()
        .filter(info -> anyRole || info.role() == RoleKind.SERVICE)
        .flatMap(info -> Stream.ofNullable(info.limits().get(resource)))
        .min(Comparator.comparingLong(Resource.Limit::amount))
        .map(
            limit ->
                new Resource.Limit(
                    limit.amount() * ranges, venue.howToRaise(resource).orElse(limit.fix())));
  }

  @Override
  public Map<String, String> facts() {
    Map<String, String> facts = new TreeMap<>(agents().facts());
    facts.putAll(RoleKind.flagFacts());
    return facts;
  }

  @Override
  public List<String> notes() {
    return agents().notes();
  }

  @Override
  public void close() {
    if (agents != null) {
      agents.close();
    }
    venue.close();
  }

  private AgentSet agents() {
    try {
      if (agents == null) {
        agents = AgentSet.await(venue, wanted, timeout);
      }
      return agents;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new HarnessFailure("Interrupted while waiting for the roles.", interrupted);
    }
  }
}
