package dev.asyncbench.store;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Where and how a run was made.
 *
 * @param format the version of the stored run's layout
 * @param quick whether it was a {@code --quick} run, which skips expectations
 * @param machine a digest that tells whether a run was made here, and nothing more of the machine
 * @param facts by name: CPU, memory, kernel, limits, JVM, each role's flags, pinning, git commit
 * @param libraries the version of each library by name
 * @param notes what this machine could not offer or measure, as sentences for the report
 */
public record Environment(
    int format,
    Instant started,
    boolean quick,
    String machine,
    Map<String, String> facts,
    Map<String, String> libraries,
    List<String> notes) {
  public static final int FORMAT = 2;

  /** The fact that says where the roles ran. A run on the host has none. */
  public static final String PLACEMENT = "placement";

  /** The fact that gives the flags of a built-in service on the JVM. */
  public static final String SERVICE_FLAGS = "service flags";

  /** Ends the name of a fact that is measured, and so differs from run to run. */
  public static final String ROUND_TRIP = " round trip to the service";

  public Environment withNote(String note) {
    return new Environment(
        format,
        started,
        quick,
        machine,
        facts,
        libraries,
        Stream.concat(notes.stream(), Stream.of(note)).toList());
  }
}
