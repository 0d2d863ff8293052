package dev.asyncbench.experiment;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts environment variables in place of {@code ${VAR}}, and takes their values out of text again.
 */
public final class Secrets {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Za-z_][A-Za-z0-9_]*)}");

  /** Hiding a shorter value would mangle every number and word that happens to hold it. */
  private static final int SHORTEST_HIDDEN = 4;

  private final Map<String, String> environment;
  private final Map<String, String> used = new ConcurrentHashMap<>();

  public Secrets(Map<String, String> environment) {
    this.environment = environment;
  }

  public static List<String> variablesIn(String text) {
    return VARIABLE.matcher(text).results().map(match -> match.group(1)).toList();
  }

  public String reveal(String text) {
    return VARIABLE
        .matcher(text)
        .replaceAll(match -> Matcher.quoteReplacement(valueOf(match.group(1))));
  }

  /** The text with every value that was revealed turned back into its variable. */
  public String hide(String text) {
    String hidden = text;
    for (Map.Entry<String, String> secret : used.entrySet()) {
      if (secret.getValue().length() >= SHORTEST_HIDDEN) {
        hidden = hidden.replace(secret.getValue(), "${" + secret.getKey() + "}");
      }
    }
    return hidden;
  }

  private String valueOf(String variable) {
    String value = environment.get(variable);
    if (value == null) {
      throw new BadInput(
          "The experiment uses ${%s}, which is not set. Set it with: export %s=..."
              .formatted(variable, variable));
    }
    used.put(variable, value);
    return value;
  }
}
