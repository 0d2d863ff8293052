package dev.asyncbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes every report of a run into its folder. */
public final class Reports {
  public static final String HTML = "report.html";

  private Reports() {}

  public static void write(Path directory, StoredRun run, Results results) {
    replace(directory.resolve("results.json"), ResultsJson.render(results));
    replace(directory.resolve("summary.csv"), SummaryCsv.render(results));
    replace(directory.resolve("expectations.xml"), JunitXml.render(results));
    Page page = RunPage.of(run, results);
    replace(directory.resolve("report.md"), Markdown.render(page));
    replace(directory.resolve(HTML), Html.render(page));
  }

  /** Writes a file so that a reader, or a crash, finds the old one or the new and never a part. */
  public static void replace(Path file, String text) {
    Path draft = file.resolveSibling("." + file.getFileName() + ".draft");
    try {
      try {
        Files.write(draft, text.getBytes(UTF_8));
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file + ": " + e, e);
    }
  }
}
