package dev.asyncbench.sizing;

import dev.asyncbench.analysis.History;
import dev.asyncbench.analysis.Observation;
import dev.asyncbench.capacity.RateTrial;
import dev.asyncbench.store.RunStore;
import dev.asyncbench.store.StoredRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the search for one service has found so far.
 *
 * @param tries in the order that they ran
 * @param next empty once the search is over
 */
record Size(
    Subject subject,
    Setting setting,
    StoredRun begun,
    List<Attempt> tries,
    Optional<SizeSearch.Try> next) {
  /** One value, in a fresh trial. */
  record Attempt(SizeSearch.Try what, RateTrial.Result result) {
    long value() {
      return what.value();
    }
  }

  static Path folderOf(Path directory, int subject) {
    return directory.resolve(String.format(Locale.ROOT, "%03d", subject + 1));
  }

  /** Each try is a stored run of its own, since each has its own experiment. */
  static Path folderOf(Path subject, int number, SizeSearch.Try what) {
    return subject.resolve(
        String.format(
            Locale.ROOT,
            "%02d-%s-%d",
            number + 1,
            what.confirming() ? "confirmation" : "probe",
            what.value()));
  }

  /**
   * Reads the tries that are stored, by their folders' names, after those that are known already.
   */
  static Size read(Path directory, SizeTerms terms, int index, List<Attempt> known) {
    Subject subject = terms.subjects().get(index);
    Path folder = folderOf(directory, index);
    List<Attempt> tries = new ArrayList<>(known);
    Pattern named = Pattern.compile("(\\d\\d)-(confirmation|probe)-(\\d{1,9})");
    for (String name :
        Stream.ofNullable(folder.toFile().list()).flatMap(Arrays::stream).sorted().toList()) {
      Matcher parts = named.matcher(name);
      if (parts.matches()
          && Integer.parseInt(parts.group(1)) > known.size()
          && RunStore.isAt(folder.resolve(name))) {
        var what =
            new SizeSearch.Try(
                Long.parseLong(parts.group(3)), parts.group(2).equals("confirmation"));
        StoredRun run = RunStore.openSearch(folder.resolve(name));
        run.trials()
            .forEach(
                trial ->
                    tries.add(
                        new Attempt(
                            what,
                            new RateTrial(
                                    run,
                                    terms.goal(),
                                    what.confirming(),
                                    history(tries, what.value()))
                                .result(trial))));
      }
    }
    var search =
        new SizeSearch(terms.scale(), subject.start(), terms.most(), subject.theory() != null);
    StoredRun begun = RunStore.open(folder);
    return new Size(
        subject,
        subject.setting(begun.experiment()),
        begun,
        List.copyOf(tries),
        search.next(
            tries.stream()
                .map(
                    each ->
                        new SizeSearch.Tried(
                            each.what(),
                            each.result().held(),
                            each.result().point().valid() || each.result().missedGoal(),
                            each.result().stalled()))
                .toList()));
  }

  /** A smaller value asks more of a service, as a higher rate does. */
  static History history(List<Attempt> tries, long value) {
    Function<Predicate<Attempt>, List<Observation>> windows =
        which ->
            tries.stream().filter(which).flatMap(each -> each.result().windows().stream()).toList();
    return new History(
        windows.apply(each -> each.value() >= value), windows.apply(each -> each.value() < value));
  }

  Optional<Attempt> confirmed() {
    return tries.stream()
        .filter(each -> each.what().confirming() && each.result().held())
        .findFirst();
  }

  /**
   * The highest value under the confirmed one that was not held; the highest of all if none is
   * confirmed.
   */
  Optional<Attempt> notHeld() {
    long found = confirmed().map(Attempt::value).orElse(Long.MAX_VALUE);
    return tries.reversed().stream()
        .filter(each -> !each.result().held() && each.value() < found)
        .max(Comparator.comparingLong(Attempt::value));
  }

  /**
   * Whether a lower value may hold too, since none just under it was shown to miss. A stall doubles
   * the value.
   */
  boolean atMost() {
    return confirmed().isPresent()
        && notHeld()
            .filter(
                each ->
                    each.result().missedGoal()
                        && !(each.what().confirming() && each.result().stalled()))
            .isEmpty();
  }

  /** Whether problems left it with no result. */
  boolean spoiled() {
    return confirmed().isEmpty()
        && notHeld()
            .filter(each -> !each.result().point().valid() && !each.result().missedGoal())
            .isPresent();
  }
}
