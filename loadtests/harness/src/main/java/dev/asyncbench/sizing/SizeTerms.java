package dev.asyncbench.sizing;

import dev.asyncbench.capacity.Goal;
import dev.asyncbench.store.StoredFile;
import dev.asyncbench.store.StoredValue;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * All that a sizing stores besides its runs.
 *
 * @param most the largest value that may be tried
 * @param confirmation the usual length of a confirmation's window. A probe's is in each subject's
 *     experiment
 */
record SizeTerms(
    String key, double rate, Goal goal, long most, Duration confirmation, List<Subject> subjects) {
  static final String FILE = "size-goal.json";
  private static final int FORMAT = 1;

  Scale scale() {
    return Scale.of(key);
  }

  static SizeTerms read(Path directory) {
    return StoredFile.read(
        directory.resolve(FILE),
        FORMAT,
        stored -> {
          List<Subject> subjects =
              stored
                  .get("services")
                  .list(
                      each ->
                          new Subject(
                              each.get("service").text(),
                              each.get("paths").list(StoredValue::text),
                              each.get("start").count(),
                              each.find("theory").map(StoredValue::count).orElse(null)));
          if (subjects.isEmpty()
              || !subjects.stream()
                  .flatMap(each -> each.paths().stream())
                  .allMatch(SizePlan::isSetting)) {
            throw new IllegalArgumentException("it names no setting of a service");
          }
          return new SizeTerms(
              stored.get("key").text(),
              stored.get("rate").number(),
              Goal.read(stored),
              stored.get("most").count(),
              stored.get("confirmation").duration(),
              subjects);
        });
  }

  void write(Path directory) throws IOException {
    ObjectNode root =
        StoredFile.newObject()
            .put("format", FORMAT)
            .put("key", key)
            .put("rate", rate)
            .put("most", most)
            .put("confirmation", confirmation.toString());
    goal.write(root);
    ArrayNode services = root.putArray("services");
    for (Subject subject : subjects) {
      subject
          .paths()
          .forEach(
              services
                      .addObject()
                      .put("service", subject.service())
                      .put("start", subject.start())
                      .put("theory", subject.theory())
                      .putArray("paths")
                  ::add);
    }
    StoredFile.write(directory.resolve(FILE), root);
  }
}
