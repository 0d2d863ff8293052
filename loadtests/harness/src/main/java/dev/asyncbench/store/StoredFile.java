package dev.asyncbench.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.experiment.BadInput;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** One JSON file of a stored run. It is compressed if its name ends in {@code .gz}. */
public final class StoredFile {
  /** It only parses and prints. No Java type's shape decides what is stored. */
  static final JsonMapper JSON = new JsonMapper();

  private static final int MOST_BYTES = 128 << 20;

  private StoredFile() {}

  public static ObjectNode newObject() {
    return JSON.createObjectNode();
  }

  /** Names the file and the cause if it is damaged. */
  public static <T> T read(Path file, Function<StoredValue, T> format) {
    try (InputStream raw = Files.newInputStream(file);
        InputStream in = isCompressed(file) ? new GZIPInputStream(raw) : raw) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw damaged(file, "it holds more than " + (MOST_BYTES >> 20) + " MB");
      }
      return format.apply(new StoredValue(JSON.readTree(bytes), ""));
    } catch (NoSuchFileException missing) {
      throw damaged(file, "it is missing");
    } catch (EOFException cutShort) {
      throw damaged(file, "it is cut short");
    } catch (IOException failure) {
      throw damaged(file, "it is damaged or unreadable (" + failure.getMessage() + ")");
    } catch (JacksonException | IllegalArgumentException | DateTimeException failure) {
      if (failure instanceof BadInput || Memory.ranOut(failure)) {
        throw failure;
      }
      String cause = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
      throw damaged(file, "it is damaged or cut short (" + cause + ")");
    }
  }

  /** The same, for a file with a {@code format} of its own, which may be at most this one. */
  public static <T> T read(Path file, int newestFormat, Function<StoredValue, T> format) {
    return read(
        file,
        stored -> {
          if (stored.get("format").smallCount() > newestFormat) {
            throw new BadInput(
                file + ": a newer asyncbench wrote this file. Open it with that version.");
          }
          return format.apply(stored);
        });
  }

  /** The file appears whole or not at all. */
  public static void write(Path file, JsonNode content) throws IOException {
    RunStore.writeWhole(file, isCompressed(file) ? compressed(content) : readable(content));
  }

  static BadInput damaged(Path file, String cause) {
    return new BadInput(
        "%s: %s. Copy the run again from its source; or, for a trial, delete its folder and run `asyncbench resume`."
            .formatted(file, cause));
  }

  private static boolean isCompressed(Path file) {
    return file.toString().endsWith(".gz");
  }

  private static byte[] readable(JsonNode content) {
    return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(content) + "\n")
        .getBytes(UTF_8);
  }

  private static byte[] compressed(JsonNode content) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var gzip = new GZIPOutputStream(bytes)) {
      gzip.write(JSON.writeValueAsBytes(content));
    }
    return bytes.toByteArray();
  }
}
