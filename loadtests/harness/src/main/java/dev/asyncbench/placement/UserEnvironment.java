package dev.asyncbench.placement;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The variables as the user set them. asyncbench's own JVMs run without the user's JVM options and
 * in a locale that has UTF-8, so the launch script saves the user's values under other names.
 */
public final class UserEnvironment {
  /** Every JVM takes options from these. */
  private static final List<String> JVM_VARIABLES =
      List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private static final String LOCALE = "LC_ALL";

  /** Starts the name of a saved value, which is empty if the variable was not set. */
  private static final String SAVED = "ASYNCBENCH_SAVED_";

  private UserEnvironment() {}

  public static Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>(System.getenv());
    restore(variables);
    return variables;
  }

  /** The names of the variables through which the user gives options to every JVM. */
  public static List<String> jvmVariablesInUse() {
    Map<String, String> variables = variables();
    return JVM_VARIABLES.stream()
        .filter(name -> !variables.getOrDefault(name, "").isBlank())
        .toList();
  }

  /**
   * The variable that gives these flags to any JVM, after the user's own; none if there are none.
   */
  public static Map<String, String> givingToJvms(List<String> flags) {
    return givingToJvms(flags, variables());
  }

  /** The same, after those of another environment. */
  public static Map<String, String> givingToJvms(
      List<String> flags, Map<String, String> environment) {
    String name = JVM_VARIABLES.getFirst();
    String quoted =
        flags.stream()
            .map(flag -> flag.matches("[^\\s']*") ? flag : '"' + flag + '"')
            .collect(Collectors.joining(" "));
    return flags.isEmpty()
        ? Map.of()
        : Map.of(name, (environment.getOrDefault(name, "") + " " + quoted).strip());
  }

  /** For a JVM of our own, in case the runner was not started by the launch script. */
  static void saveJvmOptions(Map<String, String> environment) {
    for (String name : JVM_VARIABLES) {
      String value = environment.remove(name);
      if (value != null) {
        environment.put(SAVED + name, value);
      }
    }
  }

  static void restore(Map<String, String> environment) {
    for (String name : Stream.concat(JVM_VARIABLES.stream(), Stream.of(LOCALE)).toList()) {
      String saved = environment.remove(SAVED + name);
      if (saved != null && saved.isEmpty()) {
        environment.remove(name);
      } else if (saved != null) {
        environment.put(name, saved);
      }
    }
  }
}
