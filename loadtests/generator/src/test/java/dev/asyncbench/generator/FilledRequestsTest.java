package dev.asyncbench.generator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.Share;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.RequestData;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Requests that differ from each other, against a server on a real socket. */
class FilledRequestsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final RequestData IDS =
      RequestData.of(
          List.of("id"), IntStream.range(0, 500).mapToObj(id -> List.of("" + id)).toList());

  private final List<String> seen = Collections.synchronizedList(new ArrayList<>());

  @Test
  void aValueIsSentAsItsPlaceNeedsAndTheReplyIsChecked() throws Exception {
    var data = RequestData.of(List.of("v"), List.of(List.of("é \"#{x}/"), List.of("other")));
    var request =
        new Request(
            "POST",
            "",
            Map.of("X-V", "{{v}}"),
            "{\"v\": \"{{v}}\"}",
            null,
            data,
            "ok",
            Request.Protocol.HTTP_1_1);
    try (var server =
        new ScriptedServer(
            null,
            call -> {
              String body = call.body();
              seen.add(new String((call.head + body).getBytes(ISO_8859_1), UTF_8));
              call.write(
                  body.contains("other")
                      ? ScriptedServer.OK.replace("ok", "no")
                      : ScriptedServer.OK);
            })) {
      LoadResult.RouteResult total =
          send(
                  server.url() + "{{v}}",
                  new Route("r", 1, null, request),
                  new LoadOrder.Open(20, LoadOrder.Arrivals.EVEN),
                  0,
                  100,
                  1)
              .total();

      assertThat(total.ok()).isOne();
      assertThat(total.failures()).isEqualTo(Map.of(Failure.CONTENT, 1L));
      assertThat(seen)
          .anySatisfy(
              sent ->
                  assertThat(sent)
                      .contains(
                          "POST /%C3%A9%20%22%23%7Bx%7D%2F ",
                          "X-V: é \"#{x}/", "{\"v\": \"é \\\"#{x}/\"}"));
    }
  }

  /** Over 1,000 a second, two event loops share the schedule. */
  @Test
  void theWindowsRowsFollowFromTheSeedWhateverTheLeadIn() throws Exception {
    var route =
        new Route(
            "r",
            1,
            null,
            new Request("GET", "", Map.of(), null, null, IDS, null, Request.Protocol.HTTP_1_1));
    Set<String> plain = sent(route, "{{id}}", 0, 1);

    assertThat(plain).hasSize(150);
    assertThat(sent(new Route("r", 1, null, route.request().skippingRows(1)), "{{id}}", 0, 1))
        .as("a second try")
        .hasSize(150)
        .filteredOn(plain::contains)
        .hasSizeLessThan(75);
    assertThat(sent(route, "{{id}}", 100, 1)).hasSize(300).containsAll(plain);
    assertThat(sent(route, "{{id}}", 0, 2)).hasSize(150).isNotEqualTo(plain);
  }

  @Test
  void soDoTheDrawsOfOptionalSteps() throws Exception {
    Route route = Route.only(new Step.Maybe(0, null, 0, 0.5, new Step.Sequence(List.of())));

    assertThat(sent(route, "", 100, 1))
        .hasSize(300)
        .containsAll(sent(route, "", 0, 1))
        .allMatch(line -> line.startsWith("GET /?draw="));
  }

  private Set<String> sent(Route route, String path, int leadInMillis, long seed) throws Exception {
    seen.clear();
    try (var server =
        new ScriptedServer(
            null,
            call -> {
              seen.add(call.head.getFirst());
              call.write(ScriptedServer.OK);
            })) {
      send(
          server.url() + path,
          route,
          new LoadOrder.Open(1500, LoadOrder.Arrivals.POISSON),
          leadInMillis,
          100,
          seed);
    }
    return Set.copyOf(seen);
  }

  private static LoadResult send(
      String url, Route route, LoadOrder.Pattern load, int leadInMillis, int millis, long seed)
      throws Exception {
    Generator generator = SharedGenerator.get();
    generator.startLoad(
        new LoadOrder(
            List.of(new LoadOrder.Target(url, route)),
            List.of(),
            load,
            Duration.ofMillis(leadInMillis),
            Duration.ofMillis(millis),
            PATIENCE,
            seed),
        Share.WHOLE);
    LoadResult result = generator.awaitLoad(PATIENCE.multipliedBy(2)).orElseThrow();
    generator.closeConnections();
    return result;
  }
}
