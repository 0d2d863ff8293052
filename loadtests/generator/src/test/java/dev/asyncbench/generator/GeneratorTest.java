package dev.asyncbench.generator;

import static dev.asyncbench.generator.ScriptedServer.OK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.role.Failure;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.role.LoadResult;
import dev.asyncbench.role.LoadResult.RouteResult;
import dev.asyncbench.role.Share;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the generator counts, against what a server on a real socket saw. */
@ParameterizedClass(name = "TLS {0}")
@ValueSource(booleans = {false, true})
class GeneratorTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final Request GET = Request.DEFAULT;
  private static final Request POST = new Request("POST", "", Map.of(), "order", null);
  private static final String HINTS = "HTTP/1.1 103 Early Hints\r\nLink: </a.css>\r\n\r\n";
  private static final String CONTINUE = "HTTP/1.1 100 Continue\r\n\r\n";

  private static Generator generator;
  private static SSLContext certificate;

  @Parameter boolean tls;
  private ScriptedServer.Script current;
  private ScriptedServer server;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    certificate = ScriptedServer.selfSigned(folder);
    generator = SharedGenerator.get();
  }

  @AfterEach
  void disconnect() throws IOException {
    generator.closeConnections();
    server.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"POST", "PATCH"})
  void aRequestThatIsNotIdempotentIsNeverSentAgain(String method) throws IOException {
    serve(onReuse(ScriptedServer.Call::close));

    RouteResult result = inTurn(6, new Request(method, "", Map.of(), "order", null));

    assertThat(result.failures()).isEqualTo(Map.of(Failure.CONNECTION, 3L));
    assertSentOnce(result, 6);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGetThatTheServiceHeldAndThenDroppedHasFailed(boolean reset) throws IOException {
    serve(
        onReuse(
            call -> {
              Thread.sleep(50);
              end(call, reset);
            }));

    RouteResult result = inTurn(4, GET);

    assertThat(result.failures()).isEqualTo(Map.of(Failure.CONNECTION, 2L));
    assertSentOnce(result, 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "H",
        "HTTP/1.1 200 OK\r\nContent-Le",
        "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n",
        HINTS
      })
  void aGetThatGotAnyPartOfItsReplyHasFailed(String part) throws IOException {
    serve(
        onReuse(
            call -> {
              call.write(part);
              call.close();
            }));

    RouteResult result = inTurn(6, GET);

    assertThat(result.failures()).isEqualTo(Map.of(Failure.CONNECTION, 3L));
    assertSentOnce(result, 6);
  }

  @Test
  void aGetThatANewConnectionDropsHasFailed() throws IOException {
    serve(ScriptedServer.Call::close);

    RouteResult result = inTurn(4, GET);

    assertThat(result.failures()).isEqualTo(Map.of(Failure.CONNECTION, 4L));
    assertSentOnce(result, 4);
  }

  /** On a busy machine a close can come too late to pass for an idle one, so not all need be. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGetThatMeetsAClosingConnectionIsResentAndCounted(boolean reset) throws IOException {
    serve(onReuse(call -> end(call, reset)));

    RouteResult result = inTurn(20, GET);

    assertThat(result.resent()).isPositive();
    assertThat(result.ok()).isEqualTo(10 + result.resent());
    assertThat(server.requests()).isEqualTo(20 + result.resent());
  }

  @Test
  void thereIsNoThirdTry() throws IOException {
    serve(call -> call.write(OK), ScriptedServer.Call::close);

    RouteResult second = untilResent(PATIENCE);

    assertThat(second.failures()).isEqualTo(Map.of(Failure.CONNECTION, 1L));
    assertThat(server.requests()).isEqualTo(3);
  }

  @Test
  void aSecondTryIsGivenUpAtTheTimeoutToo() throws IOException {
    serve(call -> call.write(OK), ScriptedServer.Call::close, _ -> {});

    RouteResult second = untilResent(Duration.ofMillis(500));

    assertThat(second.failures()).isEqualTo(Map.of(Failure.TIMEOUT, 1L));
  }

  @Test
  void aPostAvoidsAConnectionWhoseCloseHasArrivedButNotBeenRead() throws Exception {
    serve(call -> call.write(OK));
    assertThat(inTurn(1, POST).ok()).isOne();

    // Holds the event loop, so that the close and the next request are both waiting for it.
    var loop = (SingleThreadEventExecutor) OrderedLoad.STARTED.get().getFirst().loop();
    var held = new CountDownLatch(1);
    Future<?> holding =
        loop.submit(
            () -> {
              held.countDown();
              await().until(() -> loop.pendingTasks() > 0);
              server.hangUp();
              Thread.sleep(20);
              return null;
            });
    held.await();
    RouteResult result = inTurn(1, POST);
    holding.get();

    assertThat(result.ok()).isOne();
    assertThat(server.connections()).isEqualTo(2);
    assertThat(server.requests()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n",
        "HTTP/1.1 200 OK\r\nConnection: Upgrade, close\r\nContent-Length: 0\r\n\r\n",
        OK + "HTTP/1.1 408 Request Timeout\r\nContent-Length: 0\r\n\r\n"
      })
  void aConnectionThatTheServiceIsDoneWithIsNotUsedAgain(String reply) throws IOException {
    serve(call -> call.write(reply));

    assertThat(inTurn(3, POST).ok()).isEqualTo(3);
    assertThat(server.connections()).isEqualTo(3);
  }

  @Test
  void aConnectionIsKeptNoLongerThanTheServiceSaysItWillKeepIt() throws IOException {
    serve(
        call -> {
          // In use for longer than the limit, which is only for idle ones.
          Thread.sleep(call.number == 2 ? 600 : 0);
          call.write("HTTP/1.1 200 OK\r\nKeep-Alive: timeout=1\r\nContent-Length: 0\r\n\r\n");
        });

    assertThat(inTurn(2, POST).ok()).isEqualTo(2);

    await().until(() -> server.openConnections() == 0);
  }

  @Test
  void aReplyWithNoLengthEndsWithItsConnection() throws IOException {
    serve(
        call -> {
          call.write("HTTP/1.1 200 OK\r\n\r\nall of it");
          call.close();
        });

    assertThat(inTurn(3, POST).ok()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"GET", "HEAD", "POST"})
  void interimRepliesAreNotTheReply(String method) throws IOException {
    serve(
        call -> {
          call.write(CONTINUE + "HTTP/1.1 102 Processing\r\n\r\n" + HINTS + HINTS);
          Thread.sleep(50);
          call.write(method.equals("HEAD") ? OK.replace("ok", "") : OK);
        });

    RouteResult result = inTurn(3, new Request(method, "", Map.of(), null, 200));

    assertThat(result.ok()).isEqualTo(3);
    assertThat(server.connections()).isOne();
    assertSentOnce(result, 3);
  }

  @Test
  void aBodyThatWaitsForA100IsSent() throws IOException {
    serve(
        call -> {
          call.write(HINTS + CONTINUE);
          if (call.body().equals("order")) {
            call.write(CONTINUE + OK);
          }
        });

    var request = new Request("POST", "", Map.of("Expect", "100-continue"), "order", null);

    assertThat(inTurn(3, request).ok()).isEqualTo(3);
    assertThat(server.connections()).isOne();
  }

  @Test
  void unexpectedStatusesAreCountedByCode() throws IOException {
    int[] statuses = {401, 200, 503, 401, 302, 101};
    serve(call -> call.write(OK.replace("200", "" + statuses[call.number - 1])));

    RouteResult result = inTurn(6, GET);

    assertThat(result.statuses()).isEqualTo(Map.of(401, 2L, 503, 1L, 302, 1L, 101, 1L));
    assertThat(result.failures()).isEqualTo(Map.of(Failure.STATUS, 5L));
  }

  @Test
  void usersWhoThinkShareConnectionsEvenWithNoLeadIn() throws IOException {
    serve(call -> call.write(OK));
    inTurn(1, GET);

    Duration think = Duration.ofSeconds(1);
    RouteResult result = send(GET, new LoadOrder.Closed(40, think), think, PATIENCE, Share.WHOLE);

    assertThat(result.ok()).isEqualTo(40);
    assertThat(server.connections()).isLessThan(30);
  }

  @Test
  void connectionsLastFromOneOrderToTheNextUntilTheyAreClosed() throws IOException {
    serve(call -> call.write(OK));
    inTurn(3, GET);
    assertThat(server.connections()).isOne();

    generator.closeConnections();

    await().until(() -> server.openConnections() == 0);
    assertThat(inTurn(1, POST).ok()).isOne();
  }

  @Test
  void severalLoopsTogetherKeepTheScheduleOfOne() throws IOException {
    serve(call -> call.write(OK));
    Duration window = Duration.ofMillis(40);
    var load = new LoadOrder.Open(3000, LoadOrder.Arrivals.POISSON);
    var seed = new SplittableRandom(1);
    var _ = seed.split();
    long[] dueInQuarter = new long[4];
    new Schedule(load, Duration.ZERO, window, seed)
        .forEachRemaining((long due) -> dueInQuarter[(int) (4 * due / window.toNanos())]++);

    RouteResult result = send(GET, load, window, PATIENCE, Share.WHOLE);

    assertThat(result.ok()).isEqualTo(120);
    assertSentOnce(result, 120);
    LoadResult merged = generator.awaitLoad(PATIENCE).orElseThrow();
    assertThat(merged.slices().stream().mapToLong(LoadResult.Slice::due).toArray())
        .isEqualTo(dueInQuarter);
    assertThat(merged.lateness().getTotalCount()).isEqualTo(120);
    assertThat(result.latency().getTotalCount()).isEqualTo(120);
  }

  @ParameterizedTest
  @CsvSource({"1000, 1", "2000, 2", "50000, 3"})
  void aHigherRateIsSentFromMoreLoopsEachWithItsOwnConnection(int rate, int loops)
      throws IOException {
    serve(call -> call.write(OK));
    var load = new LoadOrder.Open(rate, LoadOrder.Arrivals.EVEN);

    // One request from each loop, twice. The second round finds the first one's connections.
    for (int round = 0; round < 2; round++) {
      send(GET, load, Duration.ofNanos(loops * 1_000_000_000L / rate), PATIENCE, Share.WHOLE);
    }
    assertThat(server.connections()).isEqualTo(loops);

    // Only one of those is the first loop's, which alone sends a light load.
    sendTwoAtOnce();
    assertThat(server.connections()).isEqualTo(loops + 1);
  }

  private void sendTwoAtOnce() {
    Duration window = Duration.ofMillis(2);
    var past = new Share(0, 1, System.nanoTime() - window.toNanos());
    send(GET, new LoadOrder.Open(1000, LoadOrder.Arrivals.EVEN), window, PATIENCE, past);
  }

  @Test
  void theLoopsOfTwoGeneratorsSendEachRequestOnce() throws IOException {
    serve(call -> call.write(OK));
    var load = new LoadOrder.Open(5050, LoadOrder.Arrivals.POISSON);
    Duration window = Duration.ofMillis(20);

    assertThat(send(GET, load, window, PATIENCE, new Share(0, 2, null)).ok()).isEqualTo(51);
    assertThat(send(GET, load, window, PATIENCE, new Share(1, 2, null)).ok()).isEqualTo(50);
  }

  /** The scripts answer requests in turn, and the last answers the rest. */
  private void serve(ScriptedServer.Script... scripts) throws IOException {
    current = call -> scripts[Math.min(call.number, scripts.length) - 1].answer(call);
    server = new ScriptedServer(tls ? certificate : null, current);
  }

  /** The second of two GETs. Starts over if a busy machine made the close come too late. */
  private RouteResult untilResent(Duration timeout) throws IOException {
    for (int attempt = 0; attempt < 20; attempt++) {
      one(GET, PATIENCE);
      RouteResult second = one(GET, timeout);
      if (second.resent() == 1) {
        return second;
      }
      server.close();
      server = new ScriptedServer(tls ? certificate : null, current);
    }
    throw new AssertionError("nothing was resent");
  }

  private static ScriptedServer.Script onReuse(ScriptedServer.Script script) {
    return call -> {
      if (call.reused) {
        script.answer(call);
      } else {
        call.write(OK);
      }
    };
  }

  private static void end(ScriptedServer.Call call, boolean reset) throws IOException {
    if (reset) {
      call.reset();
    } else {
      call.close();
    }
  }

  private void assertSentOnce(RouteResult result, int requests) {
    assertThat(result.resent()).isZero();
    assertThat(server.requests()).isEqualTo(requests);
  }

  /** Each request is sent when the one before it has ended. */
  private RouteResult inTurn(int count, Request request) {
    return RouteResult.sum(
        Route.ONLY, Stream.generate(() -> one(request, PATIENCE)).limit(count).toList());
  }

  private RouteResult one(Request request, Duration timeout) {
    // Started in the past, its one request is due at once.
    Duration window = Duration.ofMillis(1);
    var share = new Share(0, 1, System.nanoTime() - window.toNanos());
    return send(request, new LoadOrder.Open(1000, LoadOrder.Arrivals.EVEN), window, timeout, share);
  }

  private RouteResult send(
      Request request, LoadOrder.Pattern pattern, Duration window, Duration timeout, Share share) {
    var target = new LoadOrder.Target(server.url(), new Route(Route.ONLY, 1, null, request));
    generator.startLoad(
        new LoadOrder(List.of(target), List.of(), pattern, Duration.ZERO, window, timeout, 1),
        share);
    return generator.awaitLoad(PATIENCE.multipliedBy(2)).orElseThrow().total();
  }
}
