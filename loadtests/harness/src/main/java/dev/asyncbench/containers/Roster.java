package dev.asyncbench.containers;

import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.Installation;
import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.placement.RoleLost;
import dev.asyncbench.role.Answer;
import dev.asyncbench.store.Environment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A full set of agents, each settled on its CPUs. */
final class Roster implements AutoCloseable {
  private static final Duration LOOK_AGAIN = Duration.ofSeconds(1);

  private final List<Member> members;
  private final Map<String, String> facts = new TreeMap<>();
  private boolean serviceSharesCpus;

  private Roster(List<Member> members) {
    this.members = members;
  }

  /** Waits for so many agents of each role. */
  static Roster gather(Venue venue, Map<RoleKind, Integer> wanted, Duration patience)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    var roster = new Roster(new ArrayList<>());
    String trouble = "";
    while (System.nanoTime() < deadline) {
      Optional<Member> arrival = venue.switchboard().nextArrival(LOOK_AGAIN);
      roster.members.removeIf(member -> !member.line().open());
      arrival.ifPresentOrElse(member -> roster.admit(member, wanted), venue::check);
      if (roster.missing(wanted).isEmpty()) {
        try {
          roster.settle();
          return roster;
        } catch (RoleLost lost) {
          trouble = " Last, " + lost.getMessage() + ".";
          roster.close();
        }
      }
    }
    throw new HarnessFailure(
        "After %d s the runner still lacks a %s.%s %s"
            .formatted(
                patience.toSeconds(),
                String.join(" and a ", roster.missing(wanted)),
                trouble,
                venue.advice()));
  }

  List<Member> of(RoleKind role) {
    return members.stream().filter(member -> member.host().role() == role).toList();
  }

  Stream<Host> hosts() {
    return members.stream().map(Member::host);
  }

  boolean whole() {
    return !members.isEmpty() && members.stream().allMatch(member -> member.line().open());
  }

  /** The service's machine under the usual names, then where each role ran. */
  Map<String, String> facts() {
    return facts;
  }

  List<String> notes() {
    Host service = service();
    List<String> notes = new ArrayList<>();
    if (serviceSharesCpus) {
      notes.add(
          "The service could not be given CPUs of its own, so it shared them with other roles.");
    }
    if (hosts().anyMatch(service::sharesOnlyCoreWith)) {
      notes.add(
          "The service's CPU and another role's are two threads of one core, so each slowed the other. No check can see that. Under Compose, set ASYNCBENCH_SERVICE_CPUS to the CPUs of another core; `lscpu -e` lists them.");
    }
    if (hosts()
        .anyMatch(host -> host.sharesKernelWith(service) && !host.node().equals(service.node()))) {
      notes.add(
          "The service's Swarm node is on the same machine as another role's, so they shared its kernel, memory and caches.");
    }
    return notes;
  }

  private Host service() {
    return of(RoleKind.SERVICE).getFirst().host();
  }

  private void admit(Member member, Map<RoleKind, Integer> wanted) {
    Host host = member.host();
    if (!host.version().equals(Installation.version())) {
      throw new HarnessFailure(
          "The image of %s has asyncbench %s, and the runner is %s. Build the image from the runner's version."
              .formatted(host.name(), host.version(), Installation.version()));
    }
    List<Member> alike = of(host.role());
    if (alike.size() >= wanted.getOrDefault(host.role(), 0)) {
      // The earlier one may be a container that has been replaced, and calls again if it is not.
      alike.getFirst().line().close();
      members.remove(alike.getFirst());
    }
    members.add(member);
  }

  private List<String> missing(Map<RoleKind, Integer> wanted) {
    return Arrays.stream(RoleKind.values())
        .filter(role -> of(role).size() < wanted.getOrDefault(role, 0))
        .map(RoleKind::key)
        .toList();
  }

  private void settle() {
    Host service = service();
    boolean overlap =
        hosts().anyMatch(host -> host.role() != RoleKind.SERVICE && host.sharesCpusWith(service));
    serviceSharesCpus = overlap && service.cpus().size() < 2;
    members.sort(Comparator.comparing(member -> member.host().node()));
    facts.putAll(service.facts());
    facts.put("cpus", Integer.toString(service.cpus().size()));
    for (RoleKind role : RoleKind.values()) {
      int number = 0;
      for (Member member : of(role)) {
        number++;
        Host host = member.host();
        Errand.Reply reply =
            member.send(
                new Errand.Settle(
                    overlap && host.sharesKernelWith(service),
                    role == RoleKind.SERVICE ? null : service.address()));
        describe(role.key() + (of(role).size() > 1 ? " " + number : ""), host, reply);
      }
    }
  }

  private void describe(String name, Host host, Errand.Reply settled) {
    String machine =
        Stream.of("cpu", "memory", "kernel", "jvm")
            .flatMap(fact -> Stream.ofNullable(host.facts().get(fact)))
            .collect(Collectors.joining("; "));
    facts.put(
        name + " ran on",
        "%sCPUs %s; %s"
            .formatted(host.node().isEmpty() ? "" : host.node() + ", ", settled.text(), machine));
    ((Answer.Sample) settled.answer())
        .readings()
        .get(Agent.ROUND_TRIP_MILLIS)
        .ifPresent(
            millis ->
                facts.put(
                    name + Environment.ROUND_TRIP, String.format(Locale.ROOT, "%.2f ms", millis)));
  }

  /** The agents end their roles, and call again. */
  @Override
  public void close() {
    members.forEach(member -> member.line().close());
    members.clear();
  }
}
