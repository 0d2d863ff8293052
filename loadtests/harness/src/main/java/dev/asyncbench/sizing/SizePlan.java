package dev.asyncbench.sizing;

import dev.asyncbench.capacity.Goal;
import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.ExperimentWriter;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.input.Location;
import dev.asyncbench.input.NumberText;
import dev.asyncbench.input.UserText;
import dev.asyncbench.placement.PodCheck;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.theory.ErlangC;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.yaml.Yaml;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;

/**
 * Works out which services a setting belongs to, and where the search for each begins. It starts
 * and writes nothing.
 */
public final class SizePlan {
  private static final Duration SHORTEST_PROBE = Duration.ofSeconds(4);

  /** Critical paths in a probe. In fewer, a queue has no time to show. */
  private static final int PATHS_IN_A_PROBE = 4;

  private static final int WINDOWS_IN_A_CONFIRMATION = 8;
  private static final Duration LONG_ENOUGH = Duration.ofSeconds(32);

  private final Document document;
  private final String key;
  private final Setting setting;
  private final Scale scale;
  private final double rate;
  private final Goal goal;
  private final Experiment written;
  private final long most;
  private final Duration window;
  private final List<Subject> subjects = new ArrayList<>();
  private final List<Experiment> experiments = new ArrayList<>();

  /** Throws {@link BadInput} if no value could be searched for. */
  public SizePlan(Document document, Experiment written, String key, double rate, Goal goal) {
    this.document = document;
    this.written = written;
    this.key = key;
    this.rate = rate;
    this.goal = goal;
    setting = Setting.of(key, document.textAt(key).orElse(null));
    scale = setting.scale();
    if (!isSetting(key)) {
      throw new BadInput(
          "--vary: %s is not a setting of a service, a backend or a workload. Give a key such as services.%s.threads."
              .formatted(UserText.quote(key), written.baseline().name()));
    }
    window = probeWindow();
    long base = setting.parse(document.textAt(key).orElse(null)).orElse(scale.usual());
    Experiment one = variant(base);
    // The file's own limit on a setting may be lower than the scale's.
    most =
        allows(scale.most())
            ? scale.most()
            : leastThat(value -> value > base && !allows(value), scale.most()) - 1;
    Experiment other = variant(base < most ? base + 1 : base - 1);
    for (Service service : written.services()) {
      Map<String, String> before = ExperimentWriter.values(alone(one, service.name()));
      List<String> paths =
          ExperimentWriter.values(alone(other, service.name())).entrySet().stream()
              .filter(value -> !value.getValue().equals(before.get(value.getKey())))
              .map(Map.Entry::getKey)
              .toList();
      if (!paths.isEmpty() && service.traits().restarts()) {
        add(service.name(), paths);
      }
    }
    if (subjects.isEmpty()) {
      throw new BadInput(
          "--vary: %s changes no service that asyncbench starts. Give a key such as services.NAME.threads."
              .formatted(UserText.quote(key)));
    }
  }

  static boolean isSetting(String key) {
    return key.matches("(services|backends|workload|routes)\\..+");
  }

  /** One for each service, at its first value. */
  public List<Experiment> experiments() {
    return List.copyOf(experiments);
  }

  SizeTerms terms() {
    Duration asked = written.load().duration();
    Duration usual =
        Collections.min(List.of(asked.multipliedBy(WINDOWS_IN_A_CONFIRMATION), LONG_ENOUGH));
    Duration confirmation = Collections.max(List.of(window.multipliedBy(2), usual, asked));
    return new SizeTerms(key, rate, goal, most, confirmation, List.copyOf(subjects));
  }

  private Duration probeWindow() {
    Duration needed =
        goal.windowAt(written.probing(written.baseline(), rate, SHORTEST_PROBE).load(), rate);
    if (needed.compareTo(Duration.ofMinutes(10)) > 0 || rate > 1e6) {
      throw new BadInput(
          "--at: %s is out of range. Give from 1 to 1000000 requests a second, since a p99 needs 500 requests."
              .formatted(NumberText.plain(rate)));
    }
    boolean faults = written.backends().stream().anyMatch(backend -> !backend.faults().isEmpty());
    return written.services().stream()
        .flatMap(service -> Theory.of(written, service).timeToAllow().stream())
        .map(path -> Duration.ofSeconds(Math.round(path.toMillis() * PATHS_IN_A_PROBE / 1e3)))
        .reduce(
            faults ? Collections.max(List.of(needed, written.load().duration())) : needed,
            BinaryOperator.maxBy(Comparator.naturalOrder()));
  }

  private void add(String service, List<String> paths) {
    LongFunction<Optional<RateCeiling>> ceiling =
        value -> {
          Experiment experiment = alone(variant(value), service);
          return experiment.baseline().traits().followsWorkload()
              ? Theory.of(experiment, experiment.baseline()).rateCeiling(PodCheck.cpus())
              : Optional.empty();
        };
    LongPredicate overTheRate =
        value -> ceiling.apply(value).filter(each -> each.rate() <= rate * (1 + 1e-9)).isEmpty();
    Experiment largest = alone(variant(most), service);
    if (!overTheRate.test(most)
        && Theory.of(largest, largest.baseline()).bindingCeiling(PodCheck.cpus()).isPresent()) {
      RateCeiling lowest = ceiling.apply(most).orElseThrow();
      throw new BadInput(
          "%s: services.%s: no value of %s can hold %s requests a second, since the service cannot pass %s (%s). Lower --at, or lift that ceiling first."
              .formatted(
                  document.file(),
                  service,
                  UserText.safe(key),
                  NumberText.plain(rate),
                  Numbers.of(Figure.Unit.RPS, lowest.rate()),
                  lowest.explanation()));
    }
    Long theory =
        overTheRate.test(scale.least()) || !overTheRate.test(most)
            ? null
            : leastThat(overTheRate, most);
    long start;
    if (theory == null) {
      String given = ExperimentWriter.values(alone(written, service)).get(paths.getFirst());
      start = setting.parse(given).orElse(scale.usual());
    } else {
      start = withQueueing(service, theory, ceiling.apply(theory - 1).orElseThrow());
    }
    subjects.add(new Subject(service, paths, Math.clamp(start, scale.least(), most), theory));
    experiments.add(alone(variant(subjects.getLast().start()), service));
    goal.check(experiments.getLast(), document.file());
  }

  /**
   * A queue that is only just stable misses any goal, so the search starts where theory says that
   * the waits would fit.
   */
  private long withQueueing(String service, long theory, RateCeiling justUnder) {
    double busy = (theory - 1) * rate / justUnder.rate();
    long roomy = Math.max(theory, (long) Math.ceil(busy * (1 + scale.resolution())));
    if (scale != Scale.COUNT) {
      return roomy;
    }
    Duration slack =
        goal.p99()
            .minus(
                Theory.of(written, written.service(service)).timeToAllow().orElse(Duration.ZERO));
    return Math.max(
        roomy, ErlangC.serversFor(rate, busy, Math.max(0, slack.toNanos() / 1e9), 0.01));
  }

  private boolean allows(long value) {
    try {
      var _ = variant(value);
      return true;
    } catch (BadInput outOfRange) {
      return false;
    }
  }

  private long leastThat(LongPredicate holds, long highest) {
    long low = scale.least();
    long high = highest;
    while (high - low > 1) {
      long middle = Math.clamp(Math.round(Math.sqrt((double) low * high)), low + 1, high - 1);
      if (holds.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  private Experiment variant(long value) {
    try {
      return ExperimentReader.readWhole(
          document.with(
              Map.of(key, new Yaml.Scalar(new Location("--vary", 0), setting.text(value), false))));
    } catch (BadInput mistake) {
      throw new BadInput(
          mistake.getMessage()
              + "\nsize searches a whole number, such as threads or connections, or a service's cpus or memory.");
    }
  }

  private Experiment alone(Experiment experiment, String service) {
    return experiment.probing(experiment.service(service), rate, window);
  }
}
