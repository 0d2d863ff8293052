package dev.asyncbench.input;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers, shares and sizes as an experiment file spells them. */
public final class NumberText {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d{1,30}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,2})?");
  private static final Pattern SIZE =
      Pattern.compile("([\\d.]+) *(?:([kmg])i?)?(?:b|bytes?)?", Pattern.CASE_INSENSITIVE);

  private NumberText() {}

  public static double decimal(String text) {
    return exact(text).doubleValue();
  }

  public static long whole(String text, long least, long most) {
    BigDecimal number = exact(text);
    if (text.matches("\\d{1,3}\\.000")) {
      throw new InputException(
          UserText.quote(text) + " could mean thousands. Write it with no point.");
    }
    if (number.stripTrailingZeros().scale() > 0
        || number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw new InputException(
          "%s is not allowed. Give a whole number from %s to %s."
              .formatted(UserText.quote(text), least, most));
    }
    return number.longValueExact();
  }

  public static double share(String text) {
    String typed = UserText.trim(text);
    double share =
        typed.endsWith("%")
            ? exact(typed.substring(0, typed.length() - 1)).movePointLeft(2).doubleValue()
            : decimal(typed);
    if (share < 0 || share > 1) {
      throw new InputException(
          UserText.quote(text)
              + " is not a share. Write 0 to 1, as in 0.05, or 0% to 100%, as in 5%.");
    }
    return share;
  }

  /** A KB is 1,024 bytes, and an MB 1,024 KB. */
  public static double bytes(String text) {
    Matcher size = SIZE.matcher(UserText.trim(text));
    if (!size.matches()) {
      throw new InputException(
          UserText.quote(text) + " is not a size. Write it like 256, 4KB or 1.5MB.");
    }
    int power =
        size.group(2) == null ? 0 : 1 + "kmg".indexOf(size.group(2).toLowerCase(Locale.ROOT));
    return Math.scalb(decimal(size.group(1)), 10 * power);
  }

  /** With no exponent, and no zeros after the last decimal. */
  public static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static BigDecimal exact(String text) {
    String typed = UserText.trim(text).replaceAll("(?<=\\d)_(?=\\d)", "");
    if (!DECIMAL.matcher(typed).matches()) {
      throw new InputException(
          UserText.quote(text)
              + (typed.contains(",")
                  ? " has a comma, which can be read in several ways. Write 1000 for a thousand, 1.5 for a decimal, or [1, 2] for a list."
                  : " is not a number. Write digits alone, as in 200 or 1.5."));
    }
    if (typed.matches("[-+]?0\\d.*")) {
      throw new InputException(
          UserText.quote(text)
              + " starts with a zero, as the end of 1,000 does. Write numbers with no separator or leading zero: 1000.");
    }
    return new BigDecimal(typed);
  }
}
