package dev.asyncbench.capacity;

import dev.asyncbench.analysis.GoalVerdict;
import dev.asyncbench.analysis.GoalVerdict.Reason;
import dev.asyncbench.analysis.Outcome;
import dev.asyncbench.experiment.Experiment;
import dev.asyncbench.store.LevelData;
import dev.asyncbench.theory.RateCeiling;
import dev.asyncbench.validity.Bottleneck;
import dev.asyncbench.validity.Pressure;
import dev.asyncbench.validity.Problem;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Why a service was not shown to hold a higher rate. {@link LimitWords} puts it into words.
 *
 * @param rate that of the probe which met it; null where the probe is plain from the context
 * @param confirming whether that probe was a window of the confirmation
 */
record Limit(Cause cause, @Nullable Double rate, boolean confirming) {
  /** Whose limit it is. Past any but its own, the service may hold more. */
  enum Source {
    SERVICE,
    BACKEND,
    /** A rate that the search was not to exceed. */
    CAP,
    /** The generator or the backend fell behind, and the service had room. */
    HARNESS,
    /** The measurement was invalid, and the service may have given out too. */
    UNKNOWN,
    /** The measurement decided nothing, and blames neither side. */
    UNMEASURED
  }

  /** What was found. */
  sealed interface Cause {}

  /** A rate that the search was not to exceed, by the key and the words that are stored for it. */
  record Capped(String key, String words) implements Cause {}

  /** A window fell short, and nothing was seen to run out. */
  record FellShort(Reason reason, GoalVerdict verdict, Experiment sent) implements Cause {}

  /** A valid window fell short for want of a resource. */
  record RanOut(Bottleneck resource, FellShort shortfall) implements Cause {}

  /** The window met the goal, with a queue that never emptied. */
  record StandingQueue(Bottleneck resource) implements Cause {}

  /** The window met the goal, at a rate that theory says cannot last. */
  record AtCeiling(RateCeiling ceiling) implements Cause {}

  /** The window was invalid, and the service is not in doubt. */
  record Spoiled(Problem problem, boolean harnessBehind) implements Cause {}

  /** The window was invalid, and the service may have given out too. */
  record InDoubt(Problem problem, List<Sign> signs) implements Cause {}

  /** The harness was behind and the goal was missed, by a service whose CPU cannot be read. */
  record Unseen(Problem problem) implements Cause {}

  /** A sign that the service was at a limit of its own. */
  sealed interface Sign {}

  record BusyCpus(double share) implements Sign {}

  record FewDescriptors(Pressure pressure) implements Sign {}

  record Queued(Bottleneck resource) implements Sign {}

  record NotDrained(LevelData.Ending ending) implements Sign {}

  static Limit of(Cause cause) {
    return new Limit(cause, null, false);
  }

  Limit at(double probed) {
    return new Limit(cause, probed, confirming);
  }

  Limit inConfirmation() {
    return new Limit(cause, rate, true);
  }

  /** Whether it is this shortfall, with nothing seen to have run out. */
  boolean is(Reason reason) {
    return cause instanceof FellShort shortfall && shortfall.reason() == reason;
  }

  /** What limits that differ only in their evidence have in common. */
  Enum<?> kind() {
    return switch (cause) {
      case FellShort shortfall -> shortfall.reason();
      case RanOut(Bottleneck resource, _) -> resource;
      case StandingQueue(Bottleneck resource) -> resource;
      case AtCeiling(RateCeiling ceiling) -> Bottleneck.of(ceiling);
      case Spoiled(Problem problem, _) -> problem.kind();
      case Capped _, InDoubt _, Unseen _ -> source();
    };
  }

  Source source() {
    return switch (cause) {
      case Capped _ -> Source.CAP;
      case FellShort shortfall ->
          shortfall.reason().outcome() == Outcome.FAILS ? Source.SERVICE : Source.UNMEASURED;
      case RanOut _, StandingQueue _, AtCeiling _ ->
          kind() == Bottleneck.BACKEND ? Source.BACKEND : Source.SERVICE;
      case Spoiled(_, boolean harnessBehind) -> harnessBehind ? Source.HARNESS : Source.UNMEASURED;
      case InDoubt _, Unseen _ -> Source.UNKNOWN;
    };
  }

  /** The word in {@code capacity.csv}. */
  String key() {
    return switch (cause) {
      case Capped capped -> capped.key();
      case FellShort _ when is(Reason.CRASHED) -> "crash";
      case FellShort _ when is(Reason.STALLED) -> "stall";
      case FellShort _ when is(Reason.OVERLOADED) || is(Reason.STUCK) -> "overload";
      default -> kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
    };
  }

  /** The evidence, as a clause. */
  String seen() {
    return LimitWords.seen(this);
  }
}
