package dev.asyncbench.workload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Text with places such as {@code {{id}}}, in which each value is escaped as its place needs. */
public final class Template {
  private static final Pattern PLACE = Pattern.compile("\\{\\{ *+([^{}\"\\n]{1,100}?) *}}");
  private static final Pattern JSON_LITERAL =
      Pattern.compile("true|false|null|-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?");

  private record Place(String before, int column, UnaryOperator<String> escape) {}

  private final List<Place> places = new ArrayList<>();
  private final String rest;

  /** The last argument takes all the fixed text that comes before a place. */
  private Template(
      String text,
      List<String> columns,
      Function<CharSequence, UnaryOperator<String>> escapeAfter) {
    var fixed = new StringBuilder();
    int from = 0;
    for (MatchResult place : PLACE.matcher(text).results().toList()) {
      int column = columns.indexOf(place.group(1));
      if (column >= 0) {
        String before = text.substring(from, place.start());
        places.add(new Place(before, column, escapeAfter.apply(fixed.append(before))));
        from = place.end();
      }
    }
    rest = text.substring(from);
  }

  public static List<String> namesIn(String text) {
    return PLACE.matcher(text).results().map(place -> place.group(1)).distinct().toList();
  }

  /** With a digit in each place, so that the rest can be checked. */
  public static String sample(String text) {
    return PLACE.matcher(text).replaceAll("1");
  }

  public static Template ofUrl(String text, List<String> columns) {
    return new Template(text, columns, _ -> Template::percentEncoded);
  }

  /** A header is bytes, so a value goes as its UTF-8. It must hold no control character. */
  public static Template ofHeader(String text, List<String> columns) {
    return new Template(text, columns, _ -> value -> new String(value.getBytes(UTF_8), ISO_8859_1));
  }

  /** The body's language is that of its content type, or else the one that it looks like. */
  public static Template ofBody(String text, Map<String, String> headers, List<String> columns) {
    String type =
        headers.entrySet().stream()
            .filter(header -> header.getKey().equalsIgnoreCase("Content-Type"))
            .map(header -> header.getValue().toLowerCase(Locale.ROOT))
            .findFirst()
            .orElse("");
    String looks = type.isEmpty() ? sample(text).strip() : "";
    if (type.contains("json") || looks.startsWith("{") || looks.startsWith("[")) {
      return new Template(
          text,
          columns,
          before -> endsInJsonString(before) ? Template::jsonEscaped : Template::jsonValue);
    }
    if (type.contains("xml") || looks.startsWith("<")) {
      return new Template(text, columns, _ -> Template::xmlEscaped);
    }
    boolean form = type.contains("x-www-form-urlencoded") || looks.matches("[\\w.%\\[\\]-]+=\\S*");
    return form ? ofUrl(text, columns) : new Template(text, columns, _ -> UnaryOperator.identity());
  }

  /** With a row's values, in the order of the columns. */
  public String fill(List<String> row) {
    if (places.isEmpty()) {
      return rest;
    }
    var text = new StringBuilder();
    for (Place place : places) {
      text.append(place.before).append(place.escape.apply(row.get(place.column)));
    }
    return text.append(rest).toString();
  }

  /** Dots alone would otherwise name this folder of the path, or the one above. */
  private static String percentEncoded(String value) {
    return value.equals(".") || value.equals("..")
        ? value.replace(".", "%2E")
        : URLEncoder.encode(value, UTF_8).replace("+", "%20");
  }

  private static boolean endsInJsonString(CharSequence json) {
    boolean inside = false;
    boolean escaped = false;
    for (int at = 0; at < json.length(); at++) {
      inside ^= json.charAt(at) == '"' && !escaped;
      escaped = json.charAt(at) == '\\' && !escaped;
    }
    return inside;
  }

  private static String jsonValue(String value) {
    return JSON_LITERAL.matcher(value).matches() ? value : '"' + jsonEscaped(value) + '"';
  }

  private static String jsonEscaped(String value) {
    var escaped = new StringBuilder();
    for (int at = 0; at < value.length(); at++) {
      char each = value.charAt(at);
      if (each < ' ') {
        escaped.append("\\u").append(HexFormat.of().toHexDigits(each));
      } else {
        escaped.append(each == '"' || each == '\\' ? "\\" : "").append(each);
      }
    }
    return escaped.toString();
  }

  private static String xmlEscaped(String value) {
    return value
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
