package dev.asyncbench.run;

import dev.asyncbench.experiment.Names;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.experiment.Service;
import dev.asyncbench.experiment.Traits;
import dev.asyncbench.metrics.Meters;
import dev.asyncbench.metrics.Readings;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.OutOfMemoryAtStart;
import dev.asyncbench.placement.Placement;
import dev.asyncbench.placement.Running;
import dev.asyncbench.placement.UserEnvironment;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.LoadOrder;
import dev.asyncbench.workload.Request;
import dev.asyncbench.workload.Route;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A user's own service: one that is running already, or a program that the runner starts. */
final class UsersService implements ServiceUnderTest {
  private static final Duration LONGEST_START = Duration.ofMinutes(2);
  private static final int CONNECT_MILLIS = 2000;

  private final Traits traits;
  private final URI address;
  private final List<LoadOrder.Target> targets;
  private final @Nullable Running process;
  private final @Nullable JvmScraper scraper;

  private UsersService(
      Service service,
      String url,
      @Nullable String metrics,
      @Nullable Running process,
      Secrets secrets) {
    traits = service.traits();
    this.address = URI.create(url);
    this.process = process;
    targets = service.routes().stream().map(route -> target(url, route, secrets)).toList();
    scraper =
        metrics == null
            ? null
            : new JvmScraper(URI.create(Destinations.metricsAddress(url, secrets.reveal(metrics))));
  }

  static UsersService reach(Service service, Service.AtUrl kind, Secrets secrets) {
    var underTest =
        new UsersService(service, secrets.reveal(kind.url()), kind.metrics(), null, secrets);
    if (!underTest.listening()) {
      throw new HarnessFailure(
          "Service %s: nothing accepts connections at %s. Start it, or correct its url."
              .formatted(service.name(), kind.url()));
    }
    return underTest.checkMetrics(service, kind.metrics());
  }

  static UsersService launch(
      Service service,
      Service.Program kind,
      Placement placement,
      Map<String, String> backends,
      Secrets secrets) {
    int port = freePort();
    Map<String, String> environment = new HashMap<>(Map.of("PORT", Integer.toString(port)));
    backends.forEach((name, url) -> environment.put(Names.backendVariable(name), url));
    // Before it starts, so that its first lines of log already have its secrets hidden.
    Destinations.checkService(service, environment, secrets, true);
    List<String> command = words(kind.command(), environment, secrets);
    environment.putAll(UserEnvironment.givingToJvms(service.pod().revealed(secrets).jvm()));
    Running process = placement.start(command, environment, service.pod().limits());
    var underTest =
        new UsersService(service, "http://127.0.0.1:" + port, kind.metrics(), process, secrets);
    long deadline = System.nanoTime() + LONGEST_START.toNanos();
    while (!underTest.listening()) {
      if (!process.alive() || System.nanoTime() > deadline) {
        String fate =
            process.alive()
                ? "was not listening after " + LONGEST_START.toSeconds() + " s"
                : "ended before it listened";
        Readings pod = process.readPod();
        process.close();
        OutOfMemoryAtStart.throwIfSo(pod, process.log());
        throw new HarnessFailure(
            "Service %s: its command %s. It must listen on 127.0.0.1, at the port in $PORT. %s"
                .formatted(service.name(), fate, process.log().tail()));
      }
      Pause.of(Duration.ofMillis(50));
    }
    return underTest.checkMetrics(service, kind.metrics());
  }

  /** A command may name the variables that the runner gives it, as in {@code --port ${PORT}}. */
  static List<String> words(List<String> command, Map<String, String> provided, Secrets secrets) {
    List<String> words = new ArrayList<>(command);
    provided.forEach(
        (name, value) -> words.replaceAll(word -> word.replace("${" + name + "}", value)));
    words.replaceAll(secrets::reveal);
    return words;
  }

  @Override
  public List<LoadOrder.Target> targets() {
    return targets;
  }

  @Override
  public void tell(Command command) {}

  @Override
  public void lendCpusToCompiler(boolean lend) {
    if (process != null) {
      process.lendCpusToCompiler(lend);
    }
  }

  /** The operating system comes first, as a saturated service can keep a scrape waiting. */
  @Override
  public Readings read() {
    Readings fromOs = glance();
    Readings scraped = scraper == null ? Readings.NONE : scraper.read();
    return process == null ? scraped : scraped.only(JvmScraper.JVM_FIGURES).with(fromOs);
  }

  /** No scrape: the service would pay for it inside the window. */
  @Override
  public Readings glance() {
    if (process == null) {
      return Readings.NONE;
    }
    return (process.alive() ? process.readOs() : Readings.NONE).with(process.readPod());
  }

  @Override
  public Readings openWindow() {
    return process == null ? read() : glance();
  }

  @Override
  public Readings takeMemorySnapshot() {
    Readings scraped =
        scraper == null ? Readings.NONE : scraper.read().only(Set.of(Meters.DIRECT_MEMORY));
    return process == null ? scraped : scraped.with(process.readStacks());
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public boolean alive() {
    return process == null || process.alive();
  }

  @Override
  public String log() {
    return process == null ? "" : process.log().take();
  }

  @Override
  public String logTail() {
    return process == null ? "" : process.log().tail();
  }

  @Override
  public void close() {
    if (process != null) {
      process.close();
    }
  }

  private UsersService checkMetrics(Service service, @Nullable String metrics) {
    for (int tries = 1; scraper != null && scraper.read().values().isEmpty(); tries++) {
      if (tries == 10) {
        close();
        throw new HarnessFailure(
            "Service %s: %s gave no JVM metrics in Prometheus's format. Correct its metrics key, or remove it."
                .formatted(service.name(), metrics));
      }
      Pause.of(Duration.ofMillis(300));
    }
    return this;
  }

  private boolean listening() {
    int port =
        address.getPort() >= 0
            ? address.getPort()
            : "https".equalsIgnoreCase(address.getScheme()) ? 443 : 80;
    try (var socket = new Socket()) {
      socket.connect(new InetSocketAddress(address.getHost(), port), CONNECT_MILLIS);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  private static LoadOrder.Target target(String url, Route route, Secrets secrets) {
    Request written = route.request();
    Map<String, String> headers = new LinkedHashMap<>();
    written.headers().forEach((name, value) -> headers.put(name, secrets.reveal(value)));
    String body = written.body();
    var request =
        new Request(
            written.method(),
            "",
            headers,
            body == null ? null : secrets.reveal(body),
            written.status());
    return new LoadOrder.Target(
        Destinations.join(url, secrets.reveal(written.path())),
        new Route(route.name(), route.weight(), null, request));
  }

  private static int freePort() {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException failure) {
      throw new HarnessFailure("No loopback port is free: " + failure.getMessage(), failure);
    }
  }
}
