package dev.asyncbench.experiment;

import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a service's {@code cpus}, {@code memory} and {@code jvm}. */
final class PodReader {
  static final List<String> KEYS = List.of("cpus", "memory", "jvm");

  private static final int MOST_CPUS = 1024;

  /** The least that Docker takes. A smaller number is most likely one that lacks its unit. */
  private static final long LEAST_BYTES = 6 << 20;

  private static final long MOST_BYTES = 1L << 40;

  /** These would have the launcher run something other than the service. */
  private static final Pattern NOT_AN_OPTION =
      Pattern.compile(
          "-(jar|cp|classpath|m|-module|-class-path|-?version|-?help|h|-source|-dry-run)(=.*)?");

  private PodReader() {}

  static Pod read(Node service) {
    Node flags = service.get("jvm");
    return new Pod(
        service.get("cpus").parsed(PodReader::cpus).orElse(null),
        service.get("memory").parsed(PodReader::bytes).orElse(null),
        flags.items().stream().flatMap(flag -> flag.parsed(PodReader::flag).stream()).toList());
  }

  /** Also in thousandths, as Kubernetes writes it. */
  private static double cpus(String text) {
    String typed = UserText.trim(text);
    double cpus =
        typed.endsWith("m")
            ? NumberText.decimal(typed.substring(0, typed.length() - 1)) / 1000
            : NumberText.decimal(typed);
    double hundredths = Math.rint(cpus * 100);
    if (hundredths < 1 || cpus > MOST_CPUS || Math.abs(hundredths - cpus * 100) > 1e-6) {
      throw new BadInput(
          "%s is not allowed. Give from 0.01 to %s CPUs, in whole hundredths, as in 0.5 or 500m."
              .formatted(UserText.quote(text), MOST_CPUS));
    }
    return hundredths / 100;
  }

  private static long bytes(String text) {
    double bytes = NumberText.bytes(text);
    if (bytes < LEAST_BYTES || bytes > MOST_BYTES) {
      throw new BadInput(
          "%s is not allowed. Give from 6MB to 1024GB, with its unit, as in 512MB."
              .formatted(UserText.quote(text)));
    }
    return Math.round(bytes);
  }

  private static String flag(String text) {
    String flag = Urls.refusingPassword(UserText.trim(text));
    if (!flag.startsWith("-") || NOT_AN_OPTION.matcher(flag).matches()) {
      throw new BadInput(
          "%s is not a JVM option. Write each as one word that starts with a dash, like -Xss256k or --add-modules=java.sql. Put one that holds a comma in quotes."
              .formatted(UserText.quote(flag)));
    }
    if (flag.matches(".*\\h-.*")) {
      throw new BadInput(
          "no shell splits this into flags. Write a list, like [-Xss256k, -XX:+UseZGC].");
    }
    if (flag.chars().anyMatch(each -> Character.isISOControl(each) || each == '"')) {
      throw new BadInput("a flag cannot hold a double quote or a control character. Remove it.");
    }
    return flag;
  }
}
