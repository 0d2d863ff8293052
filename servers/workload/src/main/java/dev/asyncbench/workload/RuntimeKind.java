package dev.asyncbench.workload;

import java.util.Locale;

/** What runs a service's or a benchmark's code. */
public enum RuntimeKind {
  JVM("JVM"),
  DOTNET(".NET");

  private final String label;

  RuntimeKind(String label) {
    this.label = label;
  }

  /** The name in files, flags and columns. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String label() {
    return label;
  }

  /** As in "on the JVM". */
  public String inSentence() {
    return this == JVM ? "the JVM" : label;
  }
}
