package dev.asyncbench.traces;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.theory.Theory;
import dev.asyncbench.workload.Step;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What real traces have that a clean graph does not. */
class TraceImportTest {
  @TempDir Path folder;
  private final List<SampleSpan> spans = new ArrayList<>();

  @ParameterizedTest
  @EnumSource(TraceFormat.class)
  void noHeaderQueryValueOrSqlReachesTheExperiment(TraceFormat format) throws IOException {
    spans.add(
        SampleSpan.of(
            1,
            1,
            0,
            "shop",
            "SERVER",
            "GET /users/ann@quartz.example;jsessionid=quartz?token=quartz",
            0,
            90,
            "http.request.header.authorization",
            "quartz"));
    spans.add(
        SampleSpan.of(
            1,
            2,
            1,
            "shop",
            "CLIENT",
            "SELECT quartz FROM users",
            0,
            10,
            "db.system",
            "postgresql",
            "db.statement",
            "SELECT quartz"));
    spans.add(
        SampleSpan.of(
            1,
            3,
            1,
            "shop",
            "CLIENT",
            "GET",
            10,
            20,
            "http.url",
            "https://quartz:quartz/x@tax.example/a?key=quartz"));
    spans.add(
        SampleSpan.of(
            2,
            1,
            0,
            "shop",
            "SERVER",
            "GET",
            0,
            9,
            "http.url",
            "http://quartz:quartz@shop/find?q=quartz#quartz",
            "http.method",
            "GET"));
    spans.add(SampleSpan.of(3, 1, 0, "shop", "SERVER", "select quartz from t", 0, 9));

    Imported imported = Imported.from(spans, format, folder);

    assertThat(imported.outlines())
        .containsEntry("GET /users/{id}", "postgresql tax-example")
        .containsEntry("GET /find", "");
    assertThat(imported.files() + imported.printed()).doesNotContain("quartz");
  }

  @Test
  void aNameThatOnlyStartsLikeSqlNamesItsRoute() throws IOException {
    for (String name :
        List.of("delete orders/7", "Update profile", "delete from quartz", "UPDATE t SET quartz")) {
      spans.add(SampleSpan.of(spans.size() + 1, 1, 0, "shop", "SERVER", name, 0, 9));
    }

    Imported imported = imported();

    assertThat(imported.outlines()).hasSize(4).containsKeys("delete orders/{id}", "Update profile");
    assertThat(imported.files() + imported.printed()).doesNotContain("quartz");
  }

  @Test
  void awkwardNamesStayText() throws IOException {
    for (String name : List.of("all", "null", "a: {b}\n- c", "\"'${HOME}", "x".repeat(500), " ")) {
      int trace = spans.size() + 1;
      spans.add(SampleSpan.of(trace, 1, 0, "shop", "SERVER", "x", 0, 9, "http.route", name));
      spans.add(
          SampleSpan.of(trace, 2, 1, "shop", "CLIENT", "x", 0, 9, "peer.service", "../" + name));
    }

    Imported imported = imported();

    assertThat(imported.outlines()).hasSize(6).containsKeys("/all", "null", "a: {b} - c");
    assertThat(imported.files().keySet()).allMatch(name -> name.matches("[\\w-]+\\.(csv|yaml)"));
  }

  @Test
  void idsAreFoldedAndWordsAreNot() throws IOException {
    List<String> paths =
        new ArrayList<>(
            List.of(
                "/v2/orders/42",
                "/v2/orders/3f2504e0-4f89-11d3-9a0c-0305e82c3301",
                "/v2/orders/OLJCESPC7Z",
                "/v2/orders/new",
                "/oauth2/token"));
    IntStream.range(0, 26)
        .forEach(letter -> paths.add("/users/user" + (char) ('a' + letter) + "/cart"));
    paths.forEach(
        path ->
            spans.add(
                SampleSpan.of(
                    spans.size() + 1, 1, 0, "shop", "SERVER", "GET", 0, 9, "url.path", path)));

    assertThat(imported().experiment().baseline().routes())
        .map(route -> route.name() + " " + route.weight())
        .containsExactly(
            "/users/{id}/cart 26.0",
            "/v2/orders/{id} 3.0",
            "/oauth2/token 1.0",
            "/v2/orders/new 1.0");
  }

  @Test
  void callsThatExcludeEachOtherDoSoInTheModel() throws IOException {
    for (int trace = 1; trace <= 200; trace++) {
      boolean hit = trace % 4 > 0;
      request(trace, 100);
      call(trace, 2, hit ? "cache" : "database", 0, 100);
    }

    Imported imported = imported();

    assertThat(imported.outlines()).containsValue("75%[cache] 25%[database]");
    List<Step> steps = imported.experiment().baseline().routes().getFirst().workload().children();
    assertThat(LongStream.range(0, 1000))
        .allMatch(
            draw ->
                ((Step.Maybe) steps.get(0)).runsFor(draw)
                    != ((Step.Maybe) steps.get(1)).runsFor(draw));
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 60})
  void aLoopOfVaryingLengthKeepsItsMeanAndItsTail(int longest) throws IOException {
    for (int trace = 1; trace <= 600; trace++) {
      int count = trace % longest + 1;
      request(trace, 10 * count);
      for (int turn = 0; turn < count; turn++) {
        call(trace, 2 + turn, "database", 10 * turn, 10 * turn + 10);
      }
    }

    Imported imported = imported();

    assertThat(imported.printed()).contains("within 10%");
    assertThat(
            Theory.of(imported.experiment(), imported.experiment().baseline())
                .callsPerRequest()
                .orElseThrow())
        .isCloseTo((longest + 1) / 2.0, within(longest / 40.0));
  }

  @Test
  void aPeerThatIsSlowForOneRouteBecomesTwoBackends() throws IOException {
    for (int trace = 1; trace <= 200; trace++) {
      int millis = trace % 2 == 0 ? 20 + trace % 5 : 30 + trace % 5;
      spans.add(
          SampleSpan.of(
              trace, 1, 0, "shop", "SERVER", trace % 2 == 0 ? "quick" : "slow", 0, millis));
      call(trace, 2, "database", 0, millis);
    }

    Imported imported = imported();

    assertThat(imported.outlines().values()).containsExactlyInAnyOrder("database", "database-2");
    assertThat(imported.printed()).contains("quick 100 22.0 ms 22.0 ms 24.0 ms 24.0 ms within 10%");
  }

  @Test
  void aModelThatIsOffSaysSo() throws IOException {
    for (int trace = 1; trace <= 200; trace++) {
      int first = trace % 2 == 0 ? 10 : 90;
      request(trace, 100);
      call(trace, 2, "a", 0, first);
      call(trace, 3, "b", first, 100);
    }

    assertThat(imported().printed())
        .contains("p99 80.0 ms high", "the model draws each latency on its own");
  }

  @Test
  void orphansSkewFailuresAndCopiesAreCountedAndMakeNoCallOptional() throws IOException {
    for (int trace = 1; trace <= 20; trace++) {
      request(trace, 50);
      call(trace, 2, "stock", 0, 50);
    }
    spans.add(spans.getLast());
    spans.add(SampleSpan.of(1, 3, 2, "stock", "SERVER", "x", -40, 5));
    request(21, 50);
    spans.add(SampleSpan.of(21, 2, 99, "shop", "CLIENT", "x", 0, 50, "peer.service", "stock"));
    spans.add(SampleSpan.of(22, 1, 0, "shop", "SERVER", "page", 0, 1, "http.status_code", "503"));

    Imported imported = imported();

    assertThat(imported.outlines()).isEqualTo(Map.of("page", "stock"));
    assertThat(imported.printed())
        .contains(
            "1 span that came more than once",
            "Orphans: 1 span",
            "Left out: 1 request with a span that is an orphan",
            "1 request that failed",
            "Clock skew: in 1 call");
  }

  @Test
  void aServerSpanUnderAServerSpanIsOneRequestOrElseACall() throws IOException {
    request(1, 50);
    spans.add(SampleSpan.of(1, 2, 1, "shop", "SERVER", "x", 0, 50, "http.route", "/inner"));
    spans.add(SampleSpan.of(1, 3, 2, "stock", "SERVER", "x", 70, 110));

    Imported imported = imported();

    assertThat(imported.outlines()).isEqualTo(Map.of("/inner", "stock"));
    assertThat(imported.printed())
        .contains("1 call had no span at the caller", "were moved into it");
  }

  @Test
  void aFolderMayMixFormatsAndHoldOtherFiles() throws IOException {
    Path traces = Files.createDirectories(folder.resolve("traces/day"));
    request(1, 50);
    Files.write(traces.resolve("a.gz"), gzip(TraceFormat.OTLP_LINES.write(spans)));
    spans.clear();
    call(1, 2, "stock", 0, 50);
    Files.writeString(
        traces.resolve("b.json"),
        "\ufeff" + TraceFormat.ZIPKIN.write(spans),
        StandardCharsets.UTF_16LE);
    Files.writeString(traces.resolve("notes.txt"), "exported on Friday");

    Imported imported = Imported.from(traces.getParent(), folder);

    assertThat(imported.outlines()).isEqualTo(Map.of("page", "stock"));
    assertThat(imported.printed()).contains("day/notes.txt is not JSON");
  }

  @ParameterizedTest
  @EnumSource(TraceFormat.class)
  void aFileThatIsCutOffIsNeverTakenForWhole(TraceFormat format) throws IOException {
    String whole = format.write(new RandomTraces(1).spans);
    byte[] zipped = gzip(whole);
    for (byte[] cut :
        List.of(
            whole.substring(0, whole.length() - 40).getBytes(UTF_8),
            Arrays.copyOf(zipped, zipped.length / 2))) {
      Path file = Files.write(folder.resolve("cut"), cut);
      String said;
      try {
        said = Imported.from(file, folder).printed();
      } catch (BadInput refusal) {
        said = refusal.getMessage();
      }
      assertThat(said).contains("cut off");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"resourceMetrics\": []} | OTLP metrics",
        "[{\"traceId\": \"a\", \"id\": \"b\", \"binaryAnnotations\": []}] | Zipkin v1",
        "{\"data\": []} | no spans",
        "{\"data\": [quartz]} | broken",
        "a,b | not JSON"
      })
  void whatIsNoTraceIsRefusedWithItsCause(String text, String cause) throws IOException {
    Path file = Files.writeString(folder.resolve("given.json"), text);

    assertThatThrownBy(() -> new TraceImport(file))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("given.json", cause)
        .hasMessageNotContaining("quartz");
  }

  @ParameterizedTest
  @EnumSource(TraceFormat.class)
  void moreSpansThanTheLimitAreRefused(TraceFormat format) throws IOException {
    IntStream.rangeClosed(1, 11).forEach(trace -> request(trace, 5));
    Path file = Files.writeString(folder.resolve("many.json"), format.write(spans));

    assertThat(TraceFiles.read(file, 11).spans().size()).isEqualTo(11);
    assertThatThrownBy(() -> TraceFiles.read(file, 10))
        .hasMessageContaining("over the limit of 10 spans");
  }

  private void request(int trace, int millis) {
    spans.add(SampleSpan.of(trace, 1, 0, "shop", "SERVER", "page", 0, millis));
  }

  private void call(int trace, int id, String peer, int from, int to) {
    spans.add(SampleSpan.of(trace, id, 1, "shop", "CLIENT", "x", from, to, "peer.service", peer));
  }

  private Imported imported() throws IOException {
    return Imported.from(spans, TraceFormat.OTLP_LINES, folder);
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zipped = new GZIPOutputStream(bytes)) {
      zipped.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
