package dev.asyncbench.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Experiment files for tests, in a directory of the test's own. */
public record ExperimentFiles(Path directory) {
  public static final String SMALL =
      """
      name: café
      backends:
        stock: { latency: 1500ms }
      workload: { call: stock }
      services:
        pool: { model: pool }
        netty: { model: netty }
      load: { rates: [600] }
      """;

  Path save(byte[] bytes) {
    try {
      return Files.write(directory.resolve("given.yaml"), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Experiment read(String text, String... overrides) {
    return ExperimentReader.read(save(text.getBytes(UTF_8)), List.of(overrides));
  }

  /** Each combination of a sweep, or else the one experiment. */
  public static List<Experiment> allIn(Path file) {
    Document document = Document.read(file, List.of());
    return SweepReader.isSweep(document)
        ? SweepReader.read(document, List.of()).combinations()
        : List.of(ExperimentReader.readWhole(document));
  }

  /** The message that refuses the file, with the directory left out. */
  String refusal(String text, String... overrides) {
    try {
      read(text, overrides);
    } catch (BadInput e) {
      return e.getMessage().replace(directory + File.separator, "");
    }
    throw new AssertionError("The file was accepted:\n" + text);
  }
}
