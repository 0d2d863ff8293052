package dev.asyncbench.traces;

import dev.asyncbench.experiment.BadInput;
import dev.asyncbench.report.Numbers;
import dev.asyncbench.report.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The spans of a file, or of all the files below a folder.
 *
 * @param notes on the files that are damaged, or were passed over
 */
record TraceFiles(Path path, SpanList spans, List<String> notes) {
  private static final int MOST_FILES = 200_000;
  private static final int MOST_NAMED = 5;

  static TraceFiles read(Path path, int mostSpans) {
    var spans = new SpanList(path, mostSpans);
    List<Path> files = filesIn(path);
    spans.requireRoomForBytes(files.stream().mapToLong(file -> file.toFile().length()).sum());
    var formats = new SpanFormats();
    List<String> damaged = new ArrayList<>();
    List<String> passedOver = new ArrayList<>();
    for (Path file : files) {
      int before = spans.size();
      List<String> faults = new TraceFile(file, formats, spans).read();
      if (!faults.isEmpty()) {
        String name =
            String.valueOf(file.equals(path) ? file.getFileName() : path.relativize(file));
        (spans.size() > before ? damaged : passedOver)
            .add(name.replaceAll("\\p{Cc}", "?") + " is " + String.join(", and ", faults));
      }
    }
    if (spans.size() == 0) {
      throw new BadInput(
          "%s: no span could be read: %s. Give OTLP JSON, Jaeger JSON or Zipkin v2 JSON, exported whole."
              .formatted(path, files.isEmpty() ? "the folder has no files" : some(passedOver)));
    }
    List<String> notes = new ArrayList<>();
    if (!damaged.isEmpty()) {
      notes.add(
          "Read only in part, %s: %s. A request whose calls were in the lost part seems to have made fewer, so check each 'maybe'."
              .formatted(Words.count(damaged.size(), "file"), some(damaged)));
    }
    if (!passedOver.isEmpty()) {
      notes.add(
          "Passed over, %s: %s."
              .formatted(Words.count(passedOver.size(), "file"), some(passedOver)));
    }
    return new TraceFiles(path, spans, notes);
  }

  private static List<Path> filesIn(Path path) {
    if (!Files.exists(path)) {
      throw new BadInput(path + ": there is no such file or folder. Check the path.");
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    // The closing dot lets the folder itself be a link.
    try (Stream<Path> below = Files.walk(path.resolve("."))) {
      List<Path> files =
          below
              .filter(Files::isRegularFile)
              .limit(MOST_FILES + 1)
              .map(file -> path.resolve(path.resolve(".").relativize(file)))
              .sorted()
              .toList();
      if (files.size() > MOST_FILES) {
        throw new BadInput(
            "%s: the folder is over the limit of %s files. Name one that holds fewer."
                .formatted(path, Numbers.whole(MOST_FILES)));
      }
      return files;
    } catch (IOException | UncheckedIOException failure) {
      throw new BadInput(
          "%s: the folder cannot be read (%s). Check its permissions."
              .formatted(path, failure.getMessage()));
    }
  }

  private static String some(List<String> faults) {
    return faults.stream().limit(MOST_NAMED).collect(Collectors.joining(". "))
        + (faults.size() > MOST_NAMED ? ". And %s more".formatted(faults.size() - MOST_NAMED) : "");
  }
}
