package dev.asyncbench.experiment;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads {@code repeats}: a count, or the precision to repeat until. */
final class RepeatsReader {
  static final List<String> KEYS = List.of("within", "of", "max");
  private static final int DEFAULT_COUNT = 3;
  private static final int DEFAULT_MOST = 12;

  /** With a precision, the count is the most that may be run. */
  record Repeats(int count, @Nullable Precision precision) {}

  private RepeatsReader() {}

  static Repeats read(Node node, List<Service> services, Load load) {
    if (!node.isMapping()) {
      return new Repeats(node.whole(1, ExperimentLimits.REPEATS).orElse(DEFAULT_COUNT), null);
    }
    node.allow(KEYS);
    if (services.size() == 1) {
      node.mistake(
          "'within' narrows the ratios to the baseline, and one service has none. Add a service, or give a number, as in repeats: 5");
    }
    Optional<Double> within = node.required("within", "10%").share();
    if (within.equals(Optional.of(0.0))) {
      node.get("within").mistake("no interval is that narrow. Give a share such as 10%.");
    }
    Optional<Figure> figure = ExpectationReader.figure(node.required("of", "cpu"), load);
    return new Repeats(
        node.get("max")
            .whole(Precision.FEWEST_REPEATS, ExperimentLimits.REPEATS)
            .orElse(DEFAULT_MOST),
        within.flatMap(share -> figure.map(of -> new Precision(share, of))).orElse(null));
  }
}
