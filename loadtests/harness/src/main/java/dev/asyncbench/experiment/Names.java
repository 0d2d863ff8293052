package dev.asyncbench.experiment;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The rules for the names that users give. */
public final class Names {
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");

  private Names() {}

  /** The environment variable in which a {@code command:} service finds a backend's URL. */
  public static String backendVariable(String backend) {
    return "BACKEND_" + backend.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_") + "_URL";
  }

  static String checked(String name) {
    if (name.isBlank() || name.length() > ExperimentLimits.NAME_LENGTH) {
      throw new BadInput(
          "this name is blank or too long. Use 1 to %s characters."
              .formatted(ExperimentLimits.NAME_LENGTH));
    }
    if (UNPRINTABLE.matcher(name).find()) {
      throw new BadInput(
          "this name holds a control character, such as a line break or tab. Remove it.");
    }
    return name;
  }

  /** A name for an experiment whose file gives none. */
  static String of(Path file) {
    String name =
        UNPRINTABLE
            .matcher(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""))
            .replaceAll("");
    return name.isBlank() || name.length() > ExperimentLimits.NAME_LENGTH ? "experiment" : name;
  }

  /** The entries of a mapping from names to settings, with the names and their number checked. */
  static Map<String, Node> entriesOf(Node node) {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (Map.Entry<String, Node> entry : node.entries().entrySet()) {
      if (entries.size() == ExperimentLimits.ENTRIES) {
        node.mistake(
            "this is over the limit of %s entries. Split the experiment."
                .formatted(ExperimentLimits.ENTRIES));
        break;
      }
      try {
        checked(entry.getKey());
      } catch (BadInput e) {
        entry.getValue().mistake(String.valueOf(e.getMessage()));
      }
      entries.put(entry.getKey(), entry.getValue());
    }
    return entries;
  }
}
