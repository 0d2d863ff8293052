package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.call;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.role.Assignment;
import dev.asyncbench.role.Role;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Route;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Many HTTP clients repeat a GET whose reused connection closes. No model's client may. */
class DroppedCallIT {
  private final AtomicInteger calls = new AtomicInteger();

  @EveryModel
  void aCallThatTheBackendDropsFailsAndIsNotSentAgain(Model model) throws Exception {
    try (var backend = new ServerSocket(0, 10, InetAddress.ofLiteral("127.0.0.1"));
        Role service = AnyRuntime.start(callingOnce(model, backend));
        var client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
      Thread.ofPlatform().daemon().start(() -> dropEachSecondCall(backend));
      var request =
          HttpRequest.newBuilder(URI.create(service.addresses().get(Role.SERVICE) + "/"))
              .timeout(Rig.PATIENCE)
              .build();
      List<Integer> statuses = new ArrayList<>();
      for (int sent = 0; sent < 4; sent++) {
        statuses.add(client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode());
      }

      assertThat(statuses).containsExactly(200, 502, 200, 502);
      assertThat(calls).hasValue(4);
    }
  }

  private static Assignment.OfService callingOnce(Model model, ServerSocket backend) {
    return new Assignment.OfService(
        Assignment.Station.loopback(Map.of()),
        Rig.settings(model, 1),
        List.of(Route.only(call("a"))),
        List.of(backend("a", 0)),
        Map.of("a", "http://127.0.0.1:" + backend.getLocalPort()),
        Rig.PATIENCE,
        1);
  }

  private void dropEachSecondCall(ServerSocket backend) {
    while (!backend.isClosed()) {
      try (Socket socket = backend.accept()) {
        var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
        readCall(in);
        socket
            .getOutputStream()
            .write("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok".getBytes(US_ASCII));
        readCall(in);
      } catch (IOException ended) {
        // The test is over, or its count will be wrong.
      }
    }
  }

  private void readCall(BufferedReader in) throws IOException {
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      if (line.isEmpty()) {
        calls.incrementAndGet();
        return;
      }
    }
  }
}
