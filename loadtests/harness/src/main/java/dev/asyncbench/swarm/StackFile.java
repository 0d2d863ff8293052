package dev.asyncbench.swarm;

import dev.asyncbench.placement.RoleKind;
import dev.asyncbench.role.Json;
import java.util.List;
import java.util.Map;

/** The description of a run's stack. It is written as JSON, which Docker reads as YAML. */
record StackFile(String name, String image, SwarmNode serviceNode, int descriptors) {
  static final String NETWORK = "load";

  String render(int generators, int backends) {
    return Json.write(
        Map.of(
            "version", "3.9",
            "services",
                Map.of(
                    RoleKind.SERVICE.key(), agents(RoleKind.SERVICE, 1),
                    RoleKind.GENERATOR.key(), agents(RoleKind.GENERATOR, generators),
                    RoleKind.BACKEND.key(), agents(RoleKind.BACKEND, backends)),
            "networks",
                Map.of(NETWORK, Map.of("driver", "overlay", "attachable", true, "internal", true)),
            "secrets", Map.of("asyncbench", Map.of("external", true, "name", name))));
  }

  private Map<String, Object> agents(RoleKind role, int replicas) {
    String constraint =
        (role == RoleKind.SERVICE ? "node.id == " : "node.id != ") + serviceNode.id();
    return Map.of(
        "image", image,
        "command", List.of("agent", role.key()),
        "init", true,
        "cap_drop", List.of("ALL"),
        "environment", Map.of("ASYNCBENCH_NODE", "{{.Node.Hostname}}"),
        "networks", List.of(NETWORK),
        "secrets", List.of("asyncbench"),
        "ulimits", Map.of("nofile", Map.of("soft", descriptors, "hard", descriptors)),
        "deploy",
            Map.of(
                "replicas",
                replicas,
                // Load goes to containers' own addresses, so Swarm's balancer is not in what is
                // measured.
                "endpoint_mode",
                "dnsrr",
                "restart_policy",
                Map.of("condition", "any", "delay", "1s"),
                "placement",
                Map.of("constraints", List.of(constraint))));
  }
}
