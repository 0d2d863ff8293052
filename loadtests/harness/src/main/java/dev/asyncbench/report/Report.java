package dev.asyncbench.report;

import java.nio.file.Path;
import java.util.Map;

/** What a stored study comes to, in every form. It depends on nothing but the stored files. */
public interface Report {
  /** How a study ended, which sets the exit status. */
  enum Status {
    SHOWN,
    /** The measurements are valid, and did not show what was asked for. */
    NOT_SHOWN,
    INVALID;

    public static Status of(boolean valid, boolean shown) {
      return !valid ? INVALID : shown ? SHOWN : NOT_SHOWN;
    }
  }

  Page page();

  /** What {@code results.json} holds, and {@code --json} prints. */
  String json();

  /** Further files for programs, by name. */
  Map<String, String> files();

  String terminal(boolean colour);

  Status status();

  /** False if {@code resume} would run more trials. */
  boolean complete();

  /** Writes every form into the study's folder. */
  default void write(Path directory) {
    Reports.replace(directory.resolve("results.json"), json());
    files().forEach((name, text) -> Reports.replace(directory.resolve(name), text));
    Page page = page();
    Reports.replace(directory.resolve("report.md"), Markdown.render(page));
    Reports.replace(directory.resolve(Reports.HTML), Html.render(page));
  }
}
