package dev.asyncbench.metrics;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The labels of all of a role's series. They are added to each scrape, since a meter's own tags are
 * fixed, and the generator outlives the services and runs that it is labelled with.
 */
record Labels(Map<String, String> values) {
  /** Takes and gives Prometheus's text format. */
  String addTo(String page) {
    if (values.isEmpty()) {
      return page;
    }
    String pairs =
        new TreeMap<>(values)
            .entrySet().stream()
                .map(label -> label.getKey() + "=\"" + escaped(label.getValue()) + "\"")
                .collect(Collectors.joining(","));
    var labelled = new StringBuilder(2 * page.length());
    for (String line : page.split("\n", 0)) {
      int space = line.indexOf(' ');
      int brace = line.indexOf('{');
      if (line.startsWith("#") || space < 0) {
        labelled.append(line);
      } else if (brace >= 0 && brace < space) {
        labelled
            .append(line, 0, brace + 1)
            .append(pairs)
            .append(',')
            .append(line.substring(brace + 1));
      } else {
        labelled
            .append(line, 0, space)
            .append('{')
            .append(pairs)
            .append('}')
            .append(line.substring(space));
      }
      labelled.append('\n');
    }
    return labelled.toString();
  }

  private static String escaped(String value) {
    return value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }
}
