package dev.asyncbench.experiment;

import dev.asyncbench.input.DurationText;
import dev.asyncbench.input.Mistakes;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.yaml.Yaml;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads {@code load:}. */
final class LoadReader {
  static final List<String> KEYS =
      List.of(
          "rates",
          "users",
          "think",
          "arrivals",
          "duration",
          "timeout",
          "warmup",
          "slow",
          "surges",
          "shape",
          "start",
          "client");
  private static final List<LoadOrder.Arrivals> ARRIVALS =
      List.of(LoadOrder.Arrivals.POISSON, LoadOrder.Arrivals.EVEN);
  private static final Duration DEFAULT_DURATION = Duration.ofSeconds(10);
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

  private LoadReader() {}

  /** The load, with no levels if any of them is mistaken. */
  static Load read(Node node) {
    node.allow(KEYS);
    boolean closed = node.mentions("users") && !node.mentions("rates");
    if (closed) {
      node.get("arrivals")
          .refuse(
              "users send when they have had a reply, so they have no arrivals. Remove this, or use 'rates'.");
    } else {
      node.required("rates", "[100, 200]");
      node.get("users").refuse("load is either 'rates' or 'users'. Keep one.");
      node.get("think")
          .refuse("only users think. Remove this, or use 'users' in place of 'rates'.");
    }
    Optional<Variation.Replay> replay = VariationReader.replay(node.get("shape"));
    Duration duration =
        node.get("duration")
            .positiveDuration()
            .or(
                () ->
                    replay
                        .map(Variation.Replay::length)
                        .filter(Duration::isPositive)
                        .map(LoadReader::atMostADay))
            .orElse(DEFAULT_DURATION);
    replay.ifPresent(each -> VariationReader.requireRoom(node.get("shape"), each, duration));
    if (node.mentions("shape")) {
      node.get("surges").refuse("a replayed curve has its own surges. Keep 'shape' or 'surges'.");
    }
    Variation variation =
        replay.isPresent() ? replay.get() : VariationReader.surges(node.get("surges"), duration);
    Load.Start start = node.get("start").choice(Load.Start.class).orElse(Load.Start.WARM);
    if (start == Load.Start.COLD) {
      node.get("warmup").refuse("a cold start has no warm-up. Remove this, or use start: warm.");
    }
    List<Double> levels = levels(node.get(closed ? "users" : "rates"), closed);
    if (!closed && !levels.isEmpty() && levels.getFirst() * duration.toNanos() < 1e9) {
      node.get("rates")
          .mistake(
              "%s a second for %s is less than one request. Raise the rate or load.duration."
                  .formatted(NumberText.plain(levels.getFirst()), Durations.format(duration)));
    }
    if (!levels.isEmpty() && levels.getLast() * variation.curve().peak() > ExperimentLimits.RATE) {
      node.get("surges")
          .mistake(
              "a surge takes the highest level over the limit of %s. Lower 'times' or the level."
                  .formatted(ExperimentLimits.RATE));
    }
    return new Load(
        closed ? Load.Unit.USERS : Load.Unit.RPS,
        levels,
        node.get("arrivals").choice(ARRIVALS, Yaml::word).orElse(LoadOrder.Arrivals.POISSON),
        node.get("think").duration().orElse(Duration.ZERO),
        duration,
        node.get("timeout").positiveDuration().orElse(DEFAULT_TIMEOUT),
        node.get("warmup").duration().orElse(null),
        node.get("slow").positiveDuration().orElse(null),
        variation,
        start,
        ClientsReader.read(node.get("client")));
  }

  private static Duration atMostADay(Duration length) {
    return Collections.min(List.of(length, DurationText.LONGEST));
  }

  private static List<Double> levels(Node node, boolean closed) {
    Mistakes mistakes = node.document().mistakes();
    int before = mistakes.count();
    List<Node> items = node.items();
    if (node.isPresent() && (items.isEmpty() || items.size() > ExperimentLimits.ENTRIES)) {
      node.mistake(
          "there are %s levels. Give 1 to %s, as in [100, 200]."
              .formatted(items.size(), ExperimentLimits.ENTRIES));
      return List.of();
    }
    refuseThousands(items);
    Set<Double> levels = new TreeSet<>();
    for (Node item : items) {
      Optional<Double> level =
          closed
              ? item.whole(1, ExperimentLimits.AT_ONCE).map(Integer::doubleValue)
              : item.parsed(LoadReader::rate);
      if (level.isPresent() && !levels.add(level.get())) {
        item.mistake(
            "the level %s is given twice. Keep one, and use 'repeats' to measure it again."
                .formatted(NumberText.plain(level.get())));
      }
    }
    return mistakes.count() == before ? List.copyOf(levels) : List.of();
  }

  private static double rate(String text) {
    if (text.matches("[1-9]\\d{0,2}\\.\\d00")) {
      throw new BadInput(
          UserText.quote(text)
              + " could mean thousands. Write it with no point, or with no zeros at the end.");
    }
    double rate = NumberText.decimal(text);
    if (rate <= 0 || rate > ExperimentLimits.RATE) {
      throw new BadInput(
          "%s is not allowed. Give a rate above 0, up to the limit of %s."
              .formatted(UserText.quote(text), ExperimentLimits.RATE));
    }
    return rate;
  }

  /**
   * YAML reads {@code [1,500]} as two levels. {@code [100,200]} is taken so; a comma is in doubt
   * after a single digit, after a larger level, or where the list's other commas have a space.
   */
  static void refuseThousands(List<Node> items) {
    boolean spaced =
        items.stream()
            .skip(1)
            .anyMatch(item -> !item.glued() && item.isFromSameSourceAs(items.getFirst()));
    double highest = 0;
    for (int i = 1; i < items.size(); i++) {
      String left = items.get(i - 1).text().orElse("");
      String right = items.get(i).text().orElse("");
      if (!left.matches("\\d{1,3}")) {
        continue;
      }
      highest = Math.max(highest, Integer.parseInt(left));
      boolean doubtful =
          spaced || (i == 1 && left.length() == 1) || Integer.parseInt(left) < highest;
      if (items.get(i).glued() && right.matches("[1-9]\\d\\d") && doubtful) {
        items
            .get(i)
            .mistake(
                "'%1$s,%2$s' could be one level or two. Write %1$s%2$s for one, or put a space after the comma for two."
                    .formatted(left, right));
      }
    }
  }
}
