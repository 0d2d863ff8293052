package dev.asyncbench.claims;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.experiment.Document;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.experiment.ExperimentReader;
import dev.asyncbench.experiment.Node;
import dev.asyncbench.store.RunFolder;
import dev.asyncbench.workload.RuntimeKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a claim file into a {@link Claim}, or into a list of all its mistakes. */
public final class ClaimReader {
  private static final String OWN_GROUP = "Other";
  private static final int DEFAULT_FORKS = 5;
  private static final int MOST_FORKS = 1_000;
  private static final Pattern IDENTIFIER = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,99}");

  private ClaimReader() {}

  /**
   * Reads a claim with its experiment or benchmark.
   *
   * @param overrides each {@code KEY=VALUE}, as for an experiment
   */
  public static Claim read(Path file, List<String> overrides) {
    return read(Document.read(file, overrides));
  }

  /** Whether a file is meant as a claim, and not as a plain experiment. */
  public static boolean isClaim(Document document) {
    return Stream.of("claim", "benchmark", "probe")
        .anyMatch(key -> document.root().get(key).isPresent());
  }

  public static Claim read(Document document) {
    Node root = document.root();
    if (root.get("benchmark").isPresent() || root.get("probe").isPresent()) {
      String name = root.required("name", "my-claim").text().orElse("");
      return read(
          document, name, root.get("benchmark").isPresent() ? benchmark(root) : probe(root));
    }
    Experiment experiment = ExperimentReader.read(document, "claim");
    root.get("expect").refuse("a claim is judged by claim.criterion. Move these there.");
    if (experiment.precision() != null) {
      root.get("repeats")
          .mistake("a claim fixes its repeats before it is run. Give a number, as in repeats: 5");
    }
    return read(document, experiment.name(), new Subject.UnderLoad(experiment));
  }

  /** Reads only the claim section, since the files that the experiment names may be long gone. */
  static Claim readBeside(Path file, Experiment stored) {
    return read(Document.read(file, List.of()), stored.name(), new Subject.UnderLoad(stored));
  }

  private static Claim read(Document document, String name, Subject subject) {
    Node node =
        document
            .root()
            .required("claim", "{ statement: ..., criterion: [...], control: [...] }")
            .allow(
                "group",
                "statement",
                "extends_advice",
                "dotnet",
                "jvm",
                "conditions",
                "criterion",
                "control",
                "beside",
                "chart",
                "title",
                "headline",
                "advice",
                "by_construction",
                "differs");
    var checks = new CheckReader(subject);
    String group = line(node.get("group"));
    String statement = line(node.required("statement", "Async is faster."));
    boolean extendsAdvice = isTrue(node.get("extends_advice"));
    String dotnet = line(node.get("dotnet"));
    String jvm = line(node.get("jvm"));
    String conditions = line(node.get("conditions"));
    List<Check> criterion = checks.judged(node, "criterion");
    List<Check> control = checks.judged(node, "control");
    List<Check> beside = checks.unjudged(node.get("beside"));
    Optional<Metric> chart = checks.metric(node.get("chart"));
    Wording wording = wording(node);
    document.throwIfMistaken();
    return new Claim(
        RunFolder.slug(name),
        document.file(),
        group.isEmpty() ? OWN_GROUP : group,
        statement,
        extendsAdvice,
        dotnet,
        jvm,
        conditions,
        criterion,
        control,
        beside,
        chart.orElseGet(() -> criterion.getFirst().metric()),
        subject,
        wording);
  }

  private static Wording wording(Node claim) {
    Node advice = claim.get("advice").allow(Verdict.HOLDS.key(), Verdict.REFUTED.key());
    return new Wording(
        line(claim.get("title")),
        isTrue(claim.get("headline")),
        Stream.of(Verdict.HOLDS, Verdict.REFUTED)
            .filter(verdict -> advice.get(verdict.key()).isPresent())
            .collect(
                Collectors.toMap(verdict -> verdict, verdict -> line(advice.get(verdict.key())))),
        line(claim.get("by_construction")),
        line(claim.get("differs")));
  }

  private static boolean isTrue(Node node) {
    return node.choice(List.of(true, false), String::valueOf).orElse(false);
  }

  private static Subject.Probe probe(Node root) {
    root.allow("name", "claim", "probe", "repeats");
    Node node = root.get("probe").allow("class", "methods");
    return new Subject.Probe(
        identifier(node.required("class", "AsyncVoid")).orElse(""), methods(node), forks(root));
  }

  private static List<String> methods(Node owner) {
    Node methods = owner.required("methods", "[plain, completed]");
    if (methods.isList() && methods.items().isEmpty()) {
      methods.mistake("the list is empty. Name the methods to run.");
    }
    return methods.items().stream()
        .flatMap(method -> identifier(method).stream())
        .distinct()
        .toList();
  }

  private static int forks(Node root) {
    return root.get("repeats").whole(1, MOST_FORKS).orElse(DEFAULT_FORKS);
  }

  private static Subject.Benchmark benchmark(Node root) {
    root.allow("name", "claim", "benchmark", "repeats");
    Node node =
        root.get("benchmark")
            .allow("class", "methods", "parameter", "levels", "warmup", "duration", "runtime");
    List<Double> levels =
        node.get("levels").items().stream()
            .flatMap(level -> level.whole(0, Integer.MAX_VALUE).stream())
            .map(Integer::doubleValue)
            .distinct()
            .toList();
    if (node.get("parameter").isPresent() == node.get("levels").items().isEmpty()) {
      node.mistake("'parameter' and 'levels' go together. Give both, or neither.");
    }
    return new Subject.Benchmark(
        identifier(node.required("class", "FastPath")).orElse(""),
        methods(node),
        identifier(node.get("parameter")).orElse(null),
        levels,
        node.get("warmup").positiveDuration().orElse(Duration.ofSeconds(1)),
        node.get("duration").positiveDuration().orElse(Duration.ofSeconds(1)),
        forks(root),
        node.get("runtime").choice(RuntimeKind.class).orElse(RuntimeKind.JVM));
  }

  /** These go on JMH's command line, and into a pattern there. */
  static Optional<String> identifier(Node node) {
    return node.parsed(
        text -> {
          if (!IDENTIFIER.matcher(text).matches()) {
            throw new BadInput("this is not a simple Java name. Use letters and digits alone.");
          }
          return text;
        });
  }

  /** Text on one line; empty if it is absent. */
  static String line(Node node) {
    return node.parsed(
            text -> {
              String line = text.strip().replaceAll("\\s+", " ");
              if (line.isEmpty() || line.chars().anyMatch(Character::isISOControl)) {
                throw new BadInput("this is blank or holds a control character. Write plain text.");
              }
              return line;
            })
        .orElse("");
  }
}
