package dev.asyncbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;

/** Lays a page out as one HTML file that needs no network. The templates do all the escaping. */
public final class Html {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private Html() {}

  public static String render(Page page) {
    String style = resource(UPLOT + "uPlot.min.css") + "\n" + resource("report.css");
    String script = resource(UPLOT + "uPlot.iife.min.js") + "\n" + resource("charts.js");
    var html = new StringOutput();
    TemplateEngine.createPrecompiled(ContentType.Html)
        .render(
            "page.jte",
            Map.<String, Object>of("page", page, "style", style, "script", script),
            html);
    return html.toString();
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Html.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
