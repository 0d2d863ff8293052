package dev.asyncbench.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a user's text file in whichever encoding it was saved, with {@code \n} for line ends. */
public final class TextFile {
  private static final int SNIFFED_BYTES = 400;
  private static final char UNREADABLE = '\ufffd';

  /** Western text never has four accented letters in a row; another script read as it does. */
  private static final Pattern DOUBTFUL = Pattern.compile(UNREADABLE + "|[^\\p{ASCII}\\h]{4}");

  private TextFile() {}

  /** For a file whose words are kept and sent on: it is refused if any may have been misread. */
  public static String readExactly(Path file, int mostBytes) {
    byte[] bytes = bytes(file, mostBytes);
    String text = tidy(file, decode(bytes));
    Matcher doubtful = DOUBTFUL.matcher(text);
    if (wideCharset(bytes) == null && !isUtf8(bytes) && doubtful.find()) {
      throw new InputException(
          "%s:%s: this line is neither UTF-8 nor Western text in Windows-1252. Save the file as UTF-8."
              .formatted(file, text.substring(0, doubtful.end()).lines().count()));
    }
    return text;
  }

  /** For a file of which only the numbers and units matter. */
  public static String read(Path file, int mostBytes) {
    return tidy(file, decode(bytes(file, mostBytes)));
  }

  /** For a file that is too large to read whole, from its first few hundred bytes. */
  public static Charset charsetOf(byte[] start) {
    return Objects.requireNonNullElse(wideCharset(start), UTF_8);
  }

  private static boolean isUtf8(byte[] bytes) {
    return Arrays.equals(bytes, new String(bytes, UTF_8).getBytes(UTF_8));
  }

  private static String tidy(Path file, String text) {
    if (text.startsWith("PK\u0003\u0004") || text.indexOf('\0') >= 0) {
      throw new InputException(
          file
              + ": this is not a text file. Unpack it, or save it as text (from a spreadsheet, as CSV).");
    }
    int start = 0;
    while (text.startsWith("\ufeff", start)) {
      start++;
    }
    // Ctrl-Z is how some DOS tools still end a file.
    int end = text.endsWith("\u001a") ? text.length() - 1 : text.length();
    return text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
  }

  private static byte[] bytes(Path file, int mostBytes) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a directory. Name a file in it.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) <= mostBytes) {
        byte[] bytes = in.readNBytes(mostBytes + 1);
        if (bytes.length <= mostBytes) {
          return bytes;
        }
      }
      throw new InputException(
          "%s: the file is over the limit of %s MB. Check that it is the right one, or shorten it."
              .formatted(file, mostBytes >> 20));
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": there is no such file. Check the path.");
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": you may not read this file. Check its permissions.");
    } catch (IOException e) {
      throw new InputException(
          "%s: the file cannot be read (%s). Check the path.".formatted(file, e.getMessage()));
    }
  }

  private static String decode(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    if (wide != null) {
      return new String(bytes, wide);
    }
    String text = new String(bytes, UTF_8);
    if (text.indexOf(UNREADABLE) < 0) {
      return text;
    }
    // Other encodings seldom make a valid UTF-8 letter by chance, so one means a stray byte.
    boolean partlyUtf8 = text.chars().anyMatch(c -> c > 0x7f && c != UNREADABLE);
    return partlyUtf8 ? text : new String(bytes, Charset.forName("windows-1252"));
  }

  /** UTF-16 or UTF-32, by the byte-order mark or else by where the zero bytes fall. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (bytes.length < 4) {
      return null;
    }
    int first = ByteBuffer.wrap(bytes).getInt();
    if (first == 0xfffe0000) {
      return StandardCharsets.UTF_32LE;
    }
    if (first == 0x0000feff) {
      return StandardCharsets.UTF_32BE;
    }
    int sniffed = Math.min(bytes.length, SNIFFED_BYTES);
    int[] zeros = new int[2];
    for (int i = 0; i < sniffed; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    if (first >>> 16 == 0xfffe || (zeros[1] > sniffed / 4 && zeros[0] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (first >>> 16 == 0xfeff || (zeros[0] > sniffed / 4 && zeros[1] == 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return null;
  }
}
