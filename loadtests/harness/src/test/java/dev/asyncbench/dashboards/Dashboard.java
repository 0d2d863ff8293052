package dev.asyncbench.dashboards;

import dev.asyncbench.role.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** One of the dashboards that Grafana is given. */
record Dashboard(JsonNode json) {
  static final Path FOLDER = Path.of(System.getProperty("asyncbench.home", "../.."), "dashboards");

  static List<Dashboard> all() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER.resolve("grafana"))) {
      return files.sorted().map(file -> new Dashboard(Json.MAPPER.readTree(file))).toList();
    }
  }

  List<JsonNode> panels() {
    return json.get("panels").valueStream().toList();
  }

  List<JsonNode> variables() {
    return json.at("/templating/list").valueStream().toList();
  }

  /** Those of its panels and its annotations. */
  List<String> queries() {
    return json.findValues("expr").stream().map(JsonNode::asString).distinct().toList();
  }

  String queryOf(String panelTitle) {
    return panels().stream()
        .filter(panel -> panel.get("title").asString().equals(panelTitle))
        .findFirst()
        .orElseThrow()
        .at("/targets/0/expr")
        .asString();
  }
}
