package dev.asyncbench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.asyncbench.analysis.Results;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Writes every report of a run into its folder. */
public final class Reports {
  public static final String HTML = "report.html";

  private Reports() {}

  public static void write(Path directory, StoredRun run, Results results) {
    new RunReport(run, results).write(directory);
  }

  /** Writes a file so that a reader, or a crash, finds the old one or the new and never a part. */
  public static void replace(Path file, String text) {
    try {
      RunStore.writeWhole(file, text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + file + ": " + e, e);
    }
  }
}
