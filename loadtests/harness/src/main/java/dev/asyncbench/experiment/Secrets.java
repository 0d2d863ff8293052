package dev.asyncbench.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Puts environment variables in place of {@code ${VAR}}, and takes their values out of text again.
 */
public final class Secrets {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Za-z_][A-Za-z0-9_]*)}");

  /** What an address keeps secret: its password, or the value of a parameter named like one. */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          "://[^/:@]*:([^/]*)@|[?&;][\\w-]*(?:password|passwd|pwd|token|secret|key|signature)=([^&;]*)",
          Pattern.CASE_INSENSITIVE);

  /** Hiding a shorter value would mangle every number and word that happens to hold it. */
  private static final int SHORTEST_HIDDEN = 4;

  private final Map<String, String> environment;

  /** Each way that a revealed value may be written, and its variable. Any thread may use it. */
  private final Map<String, String> forms = new ConcurrentHashMap<>();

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
    // Marked first and replaced after, so that where two secrets overlap neither leaves a part.
    var hidden = new BitSet();
    Map<Integer, String> names = new HashMap<>();
    forms.forEach(
        (form, variable) -> {
          for (int at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) {
            hidden.set(at, at + form.length());
            names.put(at, variable);
          }
        });
    var shown = new StringBuilder();
    int from = 0;
    for (int at = hidden.nextSetBit(0); at >= 0; at = hidden.nextSetBit(from)) {
      shown.append(text, from, at).append("${").append(names.get(at)).append('}');
      from = hidden.nextClearBit(at);
    }
    return shown.append(text, from, text.length()).toString();
  }

  /** The value and the parts of it that a program may print alone. Logs come a line at a time. */
  private static Stream<String> parts(String value) {
    Stream<String> inAddress =
        CREDENTIAL
            .matcher(value)
            .results()
            .map(match -> match.group(match.group(1) == null ? 2 : 1));
    return Stream.concat(
        Stream.concat(Stream.of(value), value.lines().map(String::strip)), inAddress);
  }

  private static Stream<String> spellings(String part) {
    String inForm = URLEncoder.encode(part, UTF_8);
    String inPath = inForm.replace("+", "%20");
    return Stream.of(
        part,
        inForm,
        inPath,
        inPath.replace("%2F", "/"),
        part.replace("\\", "\\\\").replace("\"", "\\\""));
  }

  private static Stream<String> withDecoded(String part) {
    try {
      return Stream.of(
          part, URLDecoder.decode(part, UTF_8), URLDecoder.decode(part.replace("+", "%2B"), UTF_8));
    } catch (IllegalArgumentException notEncoded) {
      return Stream.of(part);
    }
  }

  private String valueOf(String variable) {
    String value = environment.get(variable);
    if (value == null) {
      throw new BadInput(
          "The experiment uses ${%s}, which is not set. Set it with: export %s=..."
              .formatted(variable, variable));
    }
    keep(variable, value);
    return value;
  }

  /** From now on this value is hidden too, as if it were that variable's. */
  public void keep(String variable, String value) {
    parts(value)
        .flatMap(Secrets::withDecoded)
        .filter(part -> part.length() >= SHORTEST_HIDDEN)
        .flatMap(Secrets::spellings)
        .forEach(form -> forms.putIfAbsent(form, variable));
  }
}
