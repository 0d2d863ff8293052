package dev.asyncbench.traces;

import dev.asyncbench.input.TextFile;
import dev.asyncbench.report.Words;
import dev.asyncbench.role.Json;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.UnexpectedEndOfInputException;

/** Reads one file of traces: gzipped or not, as one document or as one on each line. */
final class TraceFile {
  private static final int SNIFFED_CHARS = 1 << 20;
  private static final int GZIP = 0x1f8b;
  private static final Pattern DOCUMENT_START =
      Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*[\\[{\\]])");

  private final Path path;
  private final SpanList spans;
  private final TraceJson json;
  private final List<String> damage = new ArrayList<>();
  private String otherwise = "JSON with no spans of OTLP, Jaeger or Zipkin v2";

  TraceFile(Path path, SpanFormats formats, SpanList spans) {
    this.path = path;
    this.spans = spans;
    json = new TraceJson(formats, spans);
  }

  /** What is wrong with a file that gave spans, or what a file that gave none is. */
  List<String> read() {
    int before = spans.size();
    try (InputStream file = new BufferedInputStream(Files.newInputStream(path));
        var bytes = new Unpacked(file)) {
      readText(new BufferedInputStream(bytes, 1 << 16));
      if (bytes.cutOff) {
        damage.addFirst("a gzip file that is cut off or damaged");
      }
    } catch (AccessDeniedException _) {
      damage.add("not readable; check its permissions");
    } catch (EOFException | ZipException _) {
      damage.add("a gzip file that is cut off or damaged");
    } catch (IOException failure) {
      damage.add("not readable (%s)".formatted(failure.getMessage()));
    }
    if (spans.size() > before) {
      return damage;
    }
    return List.of(json.otherFormat().orElse(damage.isEmpty() ? otherwise : damage.getFirst()));
  }

  private void readText(InputStream bytes) throws IOException {
    var text =
        new BufferedReader(
            new InputStreamReader(bytes, TextFile.charsetOf(peek(bytes, 400))), 1 << 16);
    text.mark(1);
    if (text.read() != '\ufeff') {
      text.reset();
    }
    text.mark(SNIFFED_CHARS + 1);
    CharBuffer sniffed = CharBuffer.allocate(SNIFFED_CHARS);
    while (sniffed.hasRemaining() && text.read(sniffed) >= 0) {
      // A read may give less than there is.
    }
    String start = sniffed.flip().toString();
    text.reset();
    if (start.startsWith("PK\u0003\u0004") || start.startsWith("ustar", 257)) {
      otherwise = "an archive; unpack it, and name its folder";
    } else if (start
        .chars()
        .limit(200)
        .anyMatch(each -> each < '\t' || (each > '\r' && each < '\u001a'))) {
      otherwise = "binary, as OTLP protobuf and zstd are; export JSON, plain or gzipped";
    } else if (start.isBlank()) {
      otherwise = "empty";
    } else if (isOneDocument(start)) {
      readDocument(text);
    } else if (start.contains("{\"") || start.contains("{ \"")) {
      readLines(text);
    } else {
      otherwise = "not JSON";
    }
  }

  /** Whether it starts with JSON that runs on past its first line. */
  private static boolean isOneDocument(String start) {
    String line = start.stripLeading().lines().findFirst().orElse("");
    int depth = 0;
    boolean inString = false;
    boolean escaped = false;
    for (int at = 0; at < line.length(); at++) {
      char each = line.charAt(at);
      inString ^= each == '"' && !escaped;
      escaped = each == '\\' && !escaped;
      depth += inString ? 0 : "{[".indexOf(each) >= 0 ? 1 : "}]".indexOf(each) >= 0 ? -1 : 0;
    }
    return DOCUMENT_START.matcher(start).lookingAt() && depth > 0;
  }

  private void readDocument(Reader text) {
    try (JsonParser parser = Json.MAPPER.createParser(text)) {
      json.read(parser);
    } catch (JacksonException broken) {
      // The parser's own message quotes the text, which may be a secret.
      TokenStreamLocation place = broken.getLocation();
      String where =
          place == null || place.getLineNr() < 1
              ? ""
              : " at line %s, column %s".formatted(place.getLineNr(), place.getColumnNr());
      boolean cutOff =
          broken instanceof UnexpectedEndOfInputException
              || String.valueOf(broken.getOriginalMessage()).contains("end-of-input");
      damage.add((cutOff ? "JSON that is cut off" : "JSON that is broken") + where);
    }
  }

  /** A line may start with a logger's words. One that is broken is left out whole. */
  private void readLines(BufferedReader text) throws IOException {
    int broken = 0;
    String first = "";
    int number = 0;
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      number++;
      int before = spans.size();
      int from = DOCUMENT_START.matcher(line).lookingAt() ? 0 : line.indexOf("{\"");
      if (from >= 0) {
        try (JsonParser parser = Json.MAPPER.createParser(line.substring(from))) {
          json.read(parser);
        } catch (JacksonException fault) {
          spans.keepFirst(before);
          if (broken++ == 0) {
            TokenStreamLocation place = fault.getLocation();
            first =
                "line "
                    + number
                    + (place == null || place.getColumnNr() < 1
                        ? ""
                        : ", column " + (from + place.getColumnNr()));
          }
        }
      }
    }
    if (broken > 0) {
      damage.add(
          "JSON with %s cut off or broken, the first at %s"
              .formatted(Words.count(broken, "line"), first));
    }
  }

  private static byte[] peek(InputStream bytes, int count) throws IOException {
    bytes.mark(count);
    byte[] start = bytes.readNBytes(count);
    bytes.reset();
    return start;
  }

  /**
   * Counts its bytes against the limit. Where gzip breaks off it just ends, so that what came
   * before is read.
   */
  private final class Unpacked extends InputStream {
    private final InputStream source;
    private boolean cutOff;

    Unpacked(InputStream file) throws IOException {
      byte[] magic = peek(file, 2);
      source =
          magic.length == 2 && ByteBuffer.wrap(magic).getShort() == GZIP
              ? new GZIPInputStream(file, 1 << 16)
              : file;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      try {
        int count = cutOff ? -1 : source.read(buffer, offset, length);
        spans.countBytes(Math.max(0, count));
        return count;
      } catch (EOFException | ZipException _) {
        cutOff = true;
        return -1;
      }
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
