package dev.asyncbench.run;

import dev.asyncbench.machine.Posix;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Says what the run is doing and how long is left: one line that is rewritten on a terminal, and a
 * line for each step in a plain log.
 */
public final class Progress {
  private static final String ERASE_LINE = "\r\u001b[K";
  private static final int TERMINAL_WIDTH = 79;

  private final PrintWriter out;
  private final boolean terminal;
  private String step = "";
  private @Nullable Instant expectedEnd;

  public Progress(PrintWriter out) {
    this.out = out;
    this.terminal = Posix.errorStreamIsTerminal() && !"dumb".equals(System.getenv("TERM"));
  }

  /** A line that stays. */
  public void say(String message) {
    out.println((terminal ? ERASE_LINE : "") + message);
    step = "";
    out.flush();
  }

  void step(String description) {
    step = description;
    if (terminal) {
      refresh();
    } else {
      out.println(timeLeft() + step);
      out.flush();
    }
  }

  String step() {
    return step;
  }

  /** Null if it is not known. */
  void expect(@Nullable Duration remaining) {
    expectedEnd = remaining == null ? null : Instant.now().plus(remaining);
  }

  /** Moves an end that was expected sooner, as when a trial has more levels than was foreseen. */
  void expectAtLeast(Duration remaining) {
    if (expectedEnd != null && expectedEnd.isBefore(Instant.now().plus(remaining))) {
      expect(remaining);
    }
  }

  /** Brings the time on a terminal up to date. */
  void refresh() {
    if (terminal && !step.isEmpty()) {
      String line = timeLeft() + step;
      out.print(ERASE_LINE + line.substring(0, Math.min(line.length(), TERMINAL_WIDTH)));
      out.flush();
    }
  }

  void finish() {
    expectedEnd = null;
    step = "";
    out.print(terminal ? ERASE_LINE : "");
    out.flush();
  }

  /** As {@code 3:05}, in minutes and seconds. */
  public static String clock(Duration time) {
    long seconds = Math.max(0, time.toSeconds());
    return String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60);
  }

  private String timeLeft() {
    return expectedEnd == null
        ? ""
        : "[" + clock(Duration.between(Instant.now(), expectedEnd)) + " left] ";
  }
}
