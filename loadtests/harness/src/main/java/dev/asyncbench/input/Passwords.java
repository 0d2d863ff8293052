package dev.asyncbench.input;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the passwords in addresses. */
public final class Passwords {
  /** A colon, digits and a slash are a port, and an at sign after them is part of the path. */
  private static final Pattern PASSWORD =
      Pattern.compile(
          "://[^/:\\[\\s]{0,200}:(?!(?:\\d+|\\$\\{\\w+})[/?])([^@]{1,500})@"
              + "|[?&;](?:ssl)?(?:password|passwd|pwd)=([^&;]+)",
          Pattern.CASE_INSENSITIVE);

  private Passwords() {}

  public static List<String> in(String text) {
    return PASSWORD.matcher(text).results().map(match -> match.group(groupIn(match))).toList();
  }

  /** The text up to its first password. */
  public static String cutOff(String text) {
    Matcher password = PASSWORD.matcher(text);
    return password.find() ? text.substring(0, password.start(groupIn(password))) + "..." : text;
  }

  private static int groupIn(MatchResult match) {
    return match.group(1) == null ? 2 : 1;
  }
}
