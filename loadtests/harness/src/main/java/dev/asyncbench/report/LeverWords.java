package dev.asyncbench.report;

import dev.asyncbench.analysis.Lever;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.experiment.Load;
import dev.asyncbench.experiment.Pod;
import dev.asyncbench.theory.PoolNeed;
import dev.asyncbench.theory.RateCeiling;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** What would change a verdict, as sentences. Each says whether it is measured or from theory. */
public final class LeverWords {
  private LeverWords() {}

  static String of(Load load, Lever lever) {
    String name = lever.service();
    return switch (lever) {
      case Lever.LargerPool(_, PoolNeed need) ->
          "In theory, %s needs over %s threads for %s, and about %s would leave few requests waiting. That size was not run; `asyncbench size` measures it."
              .formatted(
                  name,
                  Numbers.whole((double) need.tooFew()),
                  perSecond(need.rate()),
                  Numbers.whole((double) need.enough()));
      case Lever.Obstacle(_, RateCeiling ceiling) ->
          "In theory, more threads would not get %s past %s (%s)."
              .formatted(name, perSecond(ceiling.rate()), ceiling.explanation());
      case Lever.MoreMemory(_, boolean caches) ->
          "%s may do with %smore memory, or with a limit on its requests in flight."
              .formatted(name, caches ? "no cache for each thread, with " : "");
      case Lever.MoreCpu _ -> "%s was throttled, so more cpus may help it.".formatted(name);
      case Lever.LooserGoal(_, double millis) ->
          "%s would be within a p99 of %s."
              .formatted(
                  name,
                  Numbers.millis(
                      new BigDecimal(millis, new MathContext(3, RoundingMode.CEILING))
                          .doubleValue()));
      case Lever.HigherLevel(_, double level) ->
          "%s gave out at %s.".formatted(name, Words.level(load, level));
      case Lever.Headroom(_, RateCeiling ceiling) ->
          "In theory, %s cannot pass %s (%s)."
              .formatted(name, perSecond(ceiling.rate()), ceiling.explanation());
      case Lever.CpuHeadroom cpu ->
          "At the %s that a request took here, %s would fill %s at about %s. A request usually costs less under more load, so measure that with `asyncbench capacity`."
              .formatted(
                  Numbers.of(Figure.Unit.MICROS_PER_REQUEST, cpu.microsPerRequest()),
                  name,
                  PodWords.limits(new Pod(cpu.cpus(), null, List.of())),
                  perSecond(new BigDecimal(cpu.rate(), new MathContext(2)).doubleValue()));
      case Lever.SlowerBackends(_, PoolNeed need) ->
          "At the goal's load, its pool %s.".formatted(givesOut(need));
    };
  }

  /** Such as "gives out once a request holds a thread for 333 ms, against 250 ms now". */
  public static String givesOut(PoolNeed need) {
    return "gives out once the mean request holds a thread for %s, against %s now"
        .formatted(
            Numbers.millis(need.givesOutAtSeconds() * 1e3),
            Numbers.millis(need.heldSeconds() * 1e3));
  }

  private static String perSecond(double rate) {
    return Numbers.of(Figure.Unit.RPS, rate);
  }
}
