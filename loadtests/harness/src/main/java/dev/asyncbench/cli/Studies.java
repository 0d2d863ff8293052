package dev.asyncbench.cli;

import dev.asyncbench.capacity.CapacityStudy;
import dev.asyncbench.claims.ClaimsFolder;
import dev.asyncbench.claims.ClaimsStudy;
import dev.asyncbench.sizing.SizeStudy;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.study.ExperimentStudy;
import dev.asyncbench.study.Study;
import dev.asyncbench.sweep.SweepStudy;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Tells which kind of study a folder holds. */
final class Studies {
  /** A search also has the files of a plain run, so that comes last. */
  private static final List<Kind> KINDS =
      List.of(
          new Kind(CapacityStudy::isAt, CapacityStudy::new),
          new Kind(SweepStudy::isAt, SweepStudy::new),
          new Kind(SizeStudy::isAt, SizeStudy::new),
          new Kind(ClaimsFolder::isAt, ClaimsStudy::new),
          new Kind(RunStore::isAt, ExperimentStudy::new));

  private record Kind(Predicate<Path> isAt, Function<Path, Study> open) {}

  private Studies() {}

  /** Empty if nothing has been begun there. */
  static Optional<Study> find(Path directory) {
    return KINDS.stream()
        .filter(kind -> kind.isAt().test(directory))
        .findFirst()
        .map(kind -> kind.open().apply(directory));
  }

  static Study open(Path directory) {
    return find(directory).orElseThrow(() -> RunStore.noneAt(directory));
  }
}
