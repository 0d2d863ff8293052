package dev.asyncbench.backend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Latency;
import dev.asyncbench.workload.Reply;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The HTTP backend over real sockets. Times are checked only from below, which noise cannot break.
 */
@ParameterizedClass(name = "{0} event loops")
@ValueSource(ints = {1, 3})
class BackendTest {
  private static final Duration FOREVER = Duration.ofMinutes(10);
  private static final String GET = "GET / HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n";

  private final Telemetry telemetry = new Telemetry(Map.of());
  @Parameter int loops;
  private Role role;
  private String payload;

  @AfterEach
  void stop() {
    role.close();
    telemetry.close();
  }

  private void start(Duration latency, Integer capacity, double errors, Fault... faults)
      throws IOException {
    start(
        new Backend(
            "b",
            Backend.Type.HTTP,
            new Latency.Fixed(latency),
            capacity,
            errors,
            20,
            List.of(faults),
            null));
  }

  private void start(
      Duration latency, Integer capacity, Backend.Abandoned abandoned, Duration contention)
      throws IOException {
    start(
        new Backend(
            "b",
            Backend.Type.HTTP,
            new Latency.Fixed(latency),
            capacity,
            0,
            20,
            List.of(),
            null,
            abandoned,
            contention));
  }

  private void start(Backend backend) throws IOException {
    payload = new String(Reply.payload(backend), UTF_8);
    role =
        new BackendRole(
            new Assignment.OfBackend(Assignment.Station.loopback(Map.of()), List.of(backend)),
            loops,
            telemetry);
  }

  private Socket send(String request) throws IOException {
    URI uri = URI.create(role.addresses().get("b"));
    var socket = new Socket(uri.getHost(), uri.getPort());
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String read(Socket socket) throws IOException {
    try (socket) {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private Duration timeOfACall() throws IOException {
    long start = System.nanoTime();
    assertThat(read(send(GET))).endsWith(payload);
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private void awaitMeter(String name, double value) {
    await()
        .pollInterval(Duration.ofMillis(5))
        .untilAsserted(() -> assertThat(telemetry.read().get(name)).hasValue(value));
  }

  @Test
  void answersAfterItsLatency() throws IOException {
    start(Duration.ofMillis(150), null, 0);

    assertThat(timeOfACall()).isGreaterThanOrEqualTo(Duration.ofMillis(150));
    awaitMeter(Meters.BACKEND_CALLS, 1);
    awaitMeter(Meters.BACKEND_IN_FLIGHT, 0);
    await().until(() -> telemetry.read().get(Meters.BACKEND_LATENESS + Meters.P99).isPresent());
  }

  @Test
  void takesWhateverAUsersClientSends() throws IOException {
    start(Duration.ZERO, null, 0);
    String post = "POST /a?b HTTP/1.1\r\nContent-Length: 2\r\nExpect: 100-continue\r\n\r\nhi";
    String chunked = "PUT / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n";

    String replies = read(send(post + chunked.repeat(200) + GET));

    assertThat(replies).startsWith("HTTP/1.1 100 ");
    assertThat(replies.split(payload, -1)).hasSize(203);
    assertThat(read(send("GET / HTTP/1.0\r\n\r\n"))).startsWith("HTTP/1.1 200 ").endsWith(payload);
    assertThat(read(send(GET.replace("GET", "HEAD"))))
        .contains("Content-Length: 20")
        .endsWith("\r\n\r\n");
    assertThat(read(send("nonsense\r\n\r\n"))).startsWith("HTTP/1.1 400 ");
  }

  @Test
  void aBackendThatServesAbandonedCallsMakesTheNextWaitForThem() throws IOException {
    start(Duration.ofMillis(200), 1, Backend.Abandoned.SERVED, Duration.ZERO);
    long start = System.nanoTime();
    for (int left = 1; left <= 4; left++) {
      send(GET).close();
      awaitMeter(Meters.BACKEND_CALLS, left);
    }

    assertThat(read(send(GET))).endsWith(payload);

    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
  }

  @Test
  void contentionSlowsOnlyACallThatIsNotAloneAndIsLiftedInAHurry() throws IOException {
    start(Duration.ofSeconds(1), null, Backend.Abandoned.DROPPED, FOREVER);
    Socket first = send(GET);
    awaitMeter(Meters.BACKEND_CALLS, 1);
    Socket second = send(GET);

    assertThat(read(first)).endsWith(payload);
    await()
        .during(Duration.ofMillis(500))
        .untilAsserted(
            () -> assertThat(telemetry.read().get(Meters.BACKEND_IN_FLIGHT)).hasValue(1));
    role.hurry();
    assertThat(read(second)).endsWith(payload);
    assertThat(read(send(GET))).endsWith(payload);
  }

  @Test
  void errorsStrikeTheirShareOnlyWhileTheyLast() throws IOException {
    start(
        Duration.ZERO,
        null,
        0,
        new Fault(Fault.Kind.ERRORS, Duration.ZERO, FOREVER, Duration.ZERO, 0.5));
    assertThat(failures(1)).containsOnly(false);

    role.openWindow();
    awaitMeter(Meters.BACKEND_FAULTS, 1);
    int failed = 0;
    for (int call = 0; call < 200; call++) {
      failed += read(send(GET)).startsWith("HTTP/1.1 500 ") ? 1 : 0;
    }
    assertThat(failed).isBetween(75, 125);
  }

  @Test
  void theSeedDecidesWhichCallsFail() throws IOException {
    start(Duration.ZERO, null, 0.25);

    List<Boolean> first = failures(1);

    assertThat(Collections.frequency(first, true)).isBetween(30, 70);
    assertThat(failures(1)).isEqualTo(first);
    assertThat(failures(2)).isNotEqualTo(first);
  }

  private List<Boolean> failures(long seed) throws IOException {
    role.beginLevel(seed);
    List<Boolean> failed = new ArrayList<>();
    while (failed.size() < 200) {
      failed.add(read(send(GET)).startsWith("HTTP/1.1 500 "));
    }
    return failed;
  }

  @Test
  void callsPastItsCapacityWaitTheirTurn() throws IOException {
    start(Duration.ofMillis(60), 1, 0);
    long start = System.nanoTime();
    List<Socket> callers = new ArrayList<>();
    for (int i = 1; i <= 4; i++) {
      callers.add(send(GET));
      awaitMeter(Meters.BACKEND_CALLS, i);
    }

    assertThat(read(callers.removeLast())).endsWith(payload);

    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofMillis(240));
    for (Socket earlier : callers) {
      assertThat(earlier.getInputStream().available()).isPositive();
      earlier.close();
    }
  }

  @Test
  void aCallerThatHangsUpLeavesTheQueueAndHurryingReleasesTheRest() throws IOException {
    start(FOREVER, 1, 0);
    Socket served = send(GET);
    awaitMeter(Meters.BACKEND_IN_FLIGHT, 1);
    Socket impatient = send(GET);
    Socket queued = send(GET);
    awaitMeter(Meters.BACKEND_QUEUED, 2);

    impatient.close();
    awaitMeter(Meters.BACKEND_QUEUED, 1);
    role.hurry();

    assertThat(List.of(read(served), read(queued), read(send(GET))))
        .allMatch(reply -> reply.endsWith(payload));
    awaitMeter(Meters.BACKEND_IN_FLIGHT, 0);
    awaitMeter(Meters.BACKEND_IN_FLIGHT + Meters.PEAK, 3);
  }

  @Test
  void everyCallIsAnsweredOnceWhenHurryingCrossesItsTimer() throws IOException {
    start(Duration.ofMillis(1), 2, 0);
    String keptAlive = GET.replace("Connection: close\r\n", "");
    List<Socket> callers = new ArrayList<>();
    while (callers.size() < 6) {
      callers.add(send(keptAlive.repeat(60) + GET));
    }

    await()
        .pollInterval(Duration.ofNanos(500_000))
        .until(
            () -> {
              role.hurry();
              role.hurry();
              return telemetry.read().get(Meters.BACKEND_CALLS).orElse(0) >= 6 * 61;
            });

    for (Socket caller : callers) {
      assertThat(read(caller).split(payload, -1)).hasSize(62);
    }
    awaitMeter(Meters.BACKEND_IN_FLIGHT, 0);
  }

  @Test
  void aSlowdownAddsToTheLatency() throws IOException {
    start(
        Duration.ofMillis(50),
        null,
        0,
        new Fault(Fault.Kind.SLOWDOWN, Duration.ZERO, FOREVER, Duration.ofMillis(200)));
    role.openWindow();

    assertThat(timeOfACall()).isGreaterThanOrEqualTo(Duration.ofMillis(250));
  }

  @Test
  void aHangHoldsCallsUntilItEnds() throws IOException {
    start(
        Duration.ZERO,
        null,
        0,
        new Fault(Fault.Kind.HANG, Duration.ZERO, Duration.ofMillis(400), Duration.ZERO));
    long start = System.nanoTime();
    role.openWindow();

    assertThat(read(send(GET))).endsWith(payload);
    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofMillis(400));
  }

  @Test
  void aRefusalResetsConnectionsOnlyInAMeasuredWindow() throws IOException {
    start(
        Duration.ZERO,
        null,
        0,
        new Fault(Fault.Kind.REFUSAL, Duration.ZERO, FOREVER, Duration.ZERO));
    assertThat(read(send(GET))).endsWith(payload);

    role.openWindow();
    assertThatThrownBy(() -> read(send(GET))).isInstanceOf(SocketException.class);

    role.hurry();
    assertThat(read(send(GET))).endsWith(payload);
  }
}
