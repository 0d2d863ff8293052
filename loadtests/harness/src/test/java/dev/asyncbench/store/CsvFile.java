package dev.asyncbench.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

public final class CsvFile {
  private CsvFile() {}

  /** The rows of a CSV file, by its header. */
  public static List<Map<String, String>> rows(Path file) throws IOException {
    try (var parser =
        CSVFormat.DEFAULT.builder().setHeader().get().parse(Files.newBufferedReader(file))) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }
}
