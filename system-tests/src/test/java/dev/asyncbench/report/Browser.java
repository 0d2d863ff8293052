package dev.asyncbench.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.asyncbench.role.Json;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import tools.jackson.databind.JsonNode;

/** The installed Chromium, headless and kept off the network, for looking at pages on disk. */
public final class Browser implements AutoCloseable {
  /** Each chart's lines as the chart library holds them, with the ink found at each value. */
  private static final String DRAWN =
      """
      return JSON.stringify([...document.querySelectorAll('[data-chart]')].map(({plot, ariaLabel}) => ({
        title: ariaLabel,
        lines: plot.series.slice(1).map((series, s) => ({
          name: series.label,
          values: plot.data[0].flatMap((x, i) => {
            const y = plot.data[s + 1][i];
            if (y == null) return [];
            const reach = plot.bbox.width / 14;
            const {data} = plot.ctx.getImageData(
                plot.valToPos(x, 'x', true) - reach, plot.valToPos(y, 'y', true) - 4, 2 * reach, 9);
            let coloured = false;
            for (let p = 0; p < data.length; p += 4) {
              const [r, g, b, alpha] = data.slice(p, p + 4);
              // The grid is a pale grey, and every line is darker or has a hue.
              coloured ||= alpha > 100 && Math.min(r, g, b) < 180;
            }
            return [{x, y, inked: coloured}];
          })}))})));
      """;

  /** A chart as the page drew it. */
  public record Drawn(String title, List<Line> lines) {
    public Line line(String name) {
      return lines.stream().filter(line -> line.name().equals(name)).findFirst().orElseThrow();
    }
  }

  /** One line of it, without its invalid points. */
  public record Line(String name, List<Value> values) {}

  /** One value, and whether the canvas has ink at its place, in the light theme. */
  public record Value(double x, double y, boolean inked) {}

  private final ChromeDriver driver;
  private String address = "";

  private Browser(ChromeDriver driver) {
    this.driver = driver;
  }

  /** Skips the test where Chromium or its driver is missing, but fails it in CI. */
  public static Browser start() {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    boolean installed = chromium.isPresent() && chromedriver.isPresent();
    String missing = "chromium and chromedriver must be on the PATH";
    assertThat(installed || !"true".equals(System.getenv("CI"))).as(missing).isTrue();
    assumeTrue(installed, missing);

    var options = new ChromeOptions().setBinary(chromium.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1200,900");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox");
    }
    var logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.SEVERE);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability("goog:loggingPrefs", logs);
    var service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.orElseThrow()).build();
    return new Browser(new ChromeDriver(service, options));
  }

  /** Opens a page, and checks that it logged no error and asked for nothing but itself. */
  public Browser open(Path page) {
    driver.manage().logs().get(LogType.PERFORMANCE);
    address = page.toUri().toString();
    driver.get(address);
    settle();
    assertThat(errors()).as("console errors").isEmpty();
    assertThat(requests()).as("requests").containsExactly(address);
    return this;
  }

  public List<Drawn> charts() {
    return List.of(Json.read((String) script(DRAWN), Drawn[].class));
  }

  /** The text that a reader sees. */
  public String text() {
    return (String) script("return document.body.innerText");
  }

  public Object script(String body) {
    return driver.executeScript(body);
  }

  /** The errors logged since the last call. */
  public List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Makes the window this wide, with a dark or a light theme. */
  public Browser view(int width, boolean dark) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of(
            "features",
            List.of(Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light"))));
    settle();
    return this;
  }

  public byte[] pdf() {
    return Base64.getDecoder()
        .decode((String) driver.executeCdpCommand("Page.printToPDF", Map.of()).get("data"));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private void settle() {
    driver.executeAsyncScript(
        "const frame = requestAnimationFrame; frame(() => frame(() => frame(arguments[0])))");
  }

  private List<String> requests() {
    List<String> urls = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      JsonNode event = Json.MAPPER.readTree(entry.getMessage()).path("message");
      if (event.path("method").asString().equals("Network.requestWillBeSent")
          && event.at("/params/documentURL").asString().equals(address)) {
        urls.add(event.at("/params/request/url").asString());
      }
    }
    return urls.stream().filter(url -> !url.startsWith("data:")).toList();
  }

  private static Optional<File> onPath(String... names) {
    return Arrays.stream(names)
        .flatMap(
            name ->
                Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getenv("PATH"))
                    .map(directory -> new File(directory, name)))
        .filter(File::canExecute)
        .findFirst();
  }
}
