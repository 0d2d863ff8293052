package dev.asyncbench.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive as a user gets it: unpacked in a path with a space, and started through a link. */
class ArchiveIT {
  private static final String VERSION = System.getProperty("asyncbench.version");
  private static final String JAVA = System.getProperty("java.home");

  /** A jar with a version that is not ours. */
  private static final Pattern LIBRARY =
      Pattern.compile("(?!.*-" + Pattern.quote(VERSION) + "\\.jar).*-\\d.*\\.jar");

  /** As in {@code (group:artifact:version - address)}. */
  private static final Pattern LISTED = Pattern.compile("\\([\\w.-]+:([\\w.-]+):([\\w.-]+) - ");

  @TempDir static Path scratch;
  private static Path home;
  private static String link;

  private record Ended(int status, String output) {}

  @BeforeAll
  static void unpack() throws Exception {
    String name = "asyncbench-" + VERSION;
    Path archive = Path.of(System.getProperty("asyncbench.home"), "target", name + ".tar.gz");
    Path tools = Files.createDirectory(scratch.resolve("my tools"));
    assertThat(run(JAVA, "tar", "-xzf", archive.toString(), "-C", tools.toString()).status())
        .isZero();
    home = tools.resolve(name);
    link =
        Files.createSymbolicLink(
                scratch.resolve("a link"), scratch.relativize(home.resolve("bin/asyncbench")))
            .toString();
  }

  @Test
  void holdsEveryProgramAndTheFilesThatGoWithThem() {
    for (String program : List.of("harness", "generator", "backend", "service", "micro")) {
      assertThat(home.resolve("lib/" + program + "/" + program + ".jar")).isRegularFile();
    }
    for (String file :
        List.of(
            "LICENSE",
            "docs/install.md",
            "experiments/default.yaml",
            "experiments/spring/pom.xml")) {
      assertThat(home.resolve(file)).isRegularFile();
    }
    assertThat(home.resolve("claims")).isNotEmptyDirectory();
  }

  @Test
  void buildsItsDotnetProgramsOnFirstUseInTheUsersCache() throws Exception {
    Cli.needsDotnet();
    Path cache = scratch.resolve("my cache");
    Path out = scratch.resolve("probed");
    Ended ended =
        run(
            JAVA,
            "env",
            "XDG_CACHE_HOME=" + cache,
            // MSBuild would take this for the program's version, and refuse it.
            "VERSION=latest",
            link,
            "claims",
            "async-void",
            "--repeats",
            "1",
            "--out",
            out.toString());

    assertThat(ended.status()).as(ended.output()).isZero();
    assertThat(ended.output()).contains("exit status of voidThrowsLater: 134 (in 1 run)");
    assertThat(out.resolve("verdicts.csv")).content().contains("async-void,holds,,holds");
    assertThat(cache.resolve("asyncbench/dotnet").toFile().list())
        .singleElement()
        .asString()
        .startsWith("Micro-");
  }

  @Test
  void namesTheLicenceOfEveryLibraryThatItHolds() throws IOException {
    List<Path> libraries;
    try (Stream<Path> files = Files.walk(home.resolve("lib"))) {
      libraries = files.filter(file -> LIBRARY.matcher(nameOf(file)).matches()).toList();
    }
    assertThat(libraries).hasSizeGreaterThan(100);
    for (Path library : libraries) {
      String list = Files.readString(library.resolveSibling("THIRD-PARTY.txt"));
      assertThat(list).doesNotContain("Unknown license");
      assertThat(LISTED.matcher(list).results().map(entry -> entry.group(1) + "-" + entry.group(2)))
          .as("the entry for %s", library)
          .anyMatch(nameOf(library)::startsWith);
    }
  }

  private static String nameOf(Path file) {
    return file.getFileName().toString();
  }

  @Test
  void knowsItsVersionAndItsCommands() throws Exception {
    assertThat(run(JAVA, link, "--version"))
        .isEqualTo(new Ended(0, "asyncbench " + VERSION + "\n"));
    assertThat(run(JAVA, link, "generate-completion").output()).contains("complete -F", "--quick");
  }

  @Test
  void saysWhatToInstallWhenJavaIsTooOld() throws Exception {
    Path old = Files.createDirectories(scratch.resolve("java 21/bin")).getParent();
    Files.createSymbolicLink(old.resolve("bin/java"), Path.of(JAVA, "bin/java"));
    Files.writeString(old.resolve("release"), "JAVA_VERSION=\"21.0.4\"\n");

    Ended ended = run(old.toString(), link, "--version");

    assertThat(ended.status()).isEqualTo(4);
    assertThat(ended.output()).contains("needs Java 25", old.toString(), "A JRE is enough");
  }

  /** The shell makes the name, so that this JVM's own locale does not matter. */
  @Test
  void runsAnExperimentWhateverTheUsersLocaleAndJvmOptions() throws Exception {
    Files.writeString(
        scratch.resolve("Own.java"),
        """
        void main() throws Exception {
          Runtime.getRuntime().addShutdownHook(new Thread(() -> IO.println("last words")));
          int port = Integer.parseInt(System.getenv("PORT"));
          var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
          var server = com.sun.net.httpserver.HttpServer.create(address, 0);
          server.createContext("/", exchange -> exchange.sendResponseHeaders(204, -1));
          server.start();
        }
        """);
    Files.writeString(
        scratch.resolve("short.yaml"),
        """
        name: short
        backends: { stock: { latency: 10ms } }
        workload: { call: stock }
        services:
          netty: { model: netty }
          own:
            command: [sh, -c, 'echo "$0 in $LC_ALL"; cd ..; exec "$JAVA_HOME/bin/java" Own.java', größe]
        load: { rates: [50], arrivals: even, warmup: 500ms, duration: 1s }
        """);
    String script =
        """
        name=$(printf 'gr\\303\\266\\303\\237e')
        mkdir "$name" && cd "$name" && cp ../short.yaml "$name.yaml"
        export LC_ALL=C JAVA_TOOL_OPTIONS='-Xms256m -XX:+UseG1GC' JDK_JAVA_OPTIONS=-Xms64m _JAVA_OPTIONS=-Xms48m
        "$0" run "$name.yaml" --quick --out "my $name"
        status=$?
        cd .. && mv "$name/my $name" "my run"
        rm -r "$name"
        cat "my run"/trials/*-own-1/service.log
        exit $status
        """;

    Ended ended = run(JAVA, "sh", "-c", script, link);

    // A busy machine may make the point invalid, which is status 3.
    assertThat(ended.status()).as(ended.output()).isIn(0, 3);
    assertThat(scratch.resolve("my run/report.html")).isNotEmptyFile();
    List<String> rows = Files.readAllLines(scratch.resolve("my run/summary.csv"));
    int ok = List.of(rows.getFirst().split(",", -1)).indexOf("ok");
    assertThat(Double.parseDouble(rows.get(1).split(",", -1)[ok])).isEqualTo(50);
    assertThat(ended.output())
        .contains("größe in C\n", "Picked up JAVA_TOOL_OPTIONS: -Xms256m", "last words");
    assertThat(Files.readString(scratch.resolve("my run/report.md")))
        .contains("a command started took options from");
  }

  private static Ended run(String java, String... command)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile(scratch, "output", ".txt");
    var builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().put("ASYNCBENCH_JAVA_HOME", java);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("it ended").isTrue();
      return new Ended(process.exitValue(), Files.readString(output));
    } finally {
      process.destroyForcibly();
    }
  }
}
