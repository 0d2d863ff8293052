package dev.asyncbench.swarm;

import dev.asyncbench.placement.Docker;
import dev.asyncbench.placement.HarnessFailure;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A node of the Swarm that can take work. */
record SwarmNode(String id, String name, boolean manager, boolean labelled) {
  /** A node that has this label, with any value, is the service's. */
  static final String SERVICE_LABEL = "asyncbench.service";

  private static final String FORMAT =
      "{{.ID}} {{.Status.State}} {{.Spec.Availability}} {{.Spec.Role}} {{range $label, $_ := .Spec.Labels}}{{if eq $label \""
          + SERVICE_LABEL
          + "\"}}labelled{{end}}{{end}} {{.Description.Hostname}}";

  /** Refuses a Swarm that has fewer than two. */
  static List<SwarmNode> usable() {
    Docker.Result listed = Docker.attempt("", "node", "ls", "--quiet");
    if (!listed.succeeded()) {
      throw new HarnessFailure(
          "The docker command does not point at a Swarm manager. Set DOCKER_HOST or `docker context use` to one. Docker says: "
              + listed.output());
    }
    String[] inspect =
        Stream.concat(Stream.of("node", "inspect", "--format", FORMAT), listed.output().lines())
            .toArray(String[]::new);
    List<SwarmNode> nodes =
        Docker.run("", inspect)
            .lines()
            .map(line -> line.split(" ", 6))
            .filter(
                fields ->
                    fields.length == 6 && fields[1].equals("ready") && fields[2].equals("active"))
            .map(
                fields ->
                    new SwarmNode(
                        fields[0], fields[5], fields[3].equals("manager"), !fields[4].isEmpty()))
            .toList();
    if (nodes.size() < 2) {
      throw new HarnessFailure(
          "The Swarm has %d ready and active nodes, and needs two: one for the service, and one for the other roles. Add a node with `docker swarm join`, or leave out --on swarm."
              .formatted(nodes.size()));
    }
    return nodes;
  }

  /** A labelled node, or else a worker, since a manager has work of its own. */
  static SwarmNode forService(List<SwarmNode> nodes) {
    return nodes.stream()
        .min(
            Comparator.comparing((SwarmNode node) -> !node.labelled())
                .thenComparing(SwarmNode::manager)
                .thenComparing(SwarmNode::name))
        .orElseThrow();
  }
}
