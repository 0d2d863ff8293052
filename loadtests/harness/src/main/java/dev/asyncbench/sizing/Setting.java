package dev.asyncbench.sizing;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.input.UserText;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a value is written in a file. In an argument such as {@code --http.max=5}, only the number
 * changes.
 */
record Setting(Scale scale, String before, String after) {
  private static final Pattern ARGUMENT =
      Pattern.compile("services\\..+\\.(command|args|jvm|env)\\..+");

  /** The one whole number after the last equals sign, or in all of a word that has none. */
  private static final Pattern ONE_NUMBER = Pattern.compile("((?:.*=)?[^\\d=]*)\\d{1,9}([^\\d=]*)");

  /** From what an experiment has at a key, if anything. */
  static Setting of(String key, @Nullable String written) {
    if (written == null || !ARGUMENT.matcher(key).matches()) {
      return new Setting(Scale.of(key), "", "");
    }
    Matcher parts = ONE_NUMBER.matcher(written);
    if (!parts.matches()) {
      throw new BadInput(
          "--vary: %s is %s, which does not hold exactly one whole number. Give the key of an argument that does, such as 5 or --pool.max=5, counting from 0."
              .formatted(UserText.safe(key), UserText.quote(written)));
    }
    return new Setting(Scale.COUNT, parts.group(1), parts.group(2));
  }

  /** As an experiment file takes it. */
  String text(long value) {
    return before + scale.text(value) + after;
  }

  /** Empty if the text is no such value. */
  Optional<Long> parse(@Nullable String text) {
    return Optional.ofNullable(text)
        .map(whole -> whole.substring(before.length(), whole.length() - after.length()))
        .filter(number -> number.matches("[\\d.]+(MB)?"))
        .map(scale::parse);
  }
}
