package dev.asyncbench.report;

import dev.asyncbench.analysis.Cause;
import dev.asyncbench.analysis.Point;
import dev.asyncbench.experiment.Figure;
import dev.asyncbench.metrics.Guard;

/** Why a service recovered or did not, as sentences that follow one which names it. */
final class CauseWords {
  private CauseWords() {}

  static String of(Cause cause, Point point) {
    return switch (cause) {
      case Cause.RetryStorm storm ->
          "That is a retry storm: the backends were still getting %s calls a second, against %s before, and up to %s were queued there."
              .formatted(
                  Numbers.whole(storm.callsNow()),
                  Numbers.whole(storm.callsBefore()),
                  Numbers.whole(storm.queued()));
      case Cause.ClientRetryStorm storm ->
          "Its clients' retries add to the overload: they made %s tries for each request."
              .formatted(Numbers.digits(storm.triesPerRequest()));
      case Cause.PoolAsLimit pool ->
          "Its pool protected the backends by accident: with every thread busy, it had at most %s calls there at once, against %s for %s. Up to %s more waited for a thread."
              .formatted(
                  Numbers.whole(pool.calls()),
                  Numbers.whole(pool.itsCalls()),
                  pool.collapsed(),
                  Numbers.whole(pool.queued()));
      case Cause.Refusals refusals ->
          "%s, %s."
              .formatted(
                  point.trials() == 1 ? "During the window" : "In the mean trial",
                  Words.list(
                      refusals.counts().entrySet().stream()
                          .map(
                              each ->
                                  refused(each.getKey())
                                      + " "
                                      + Words.count(Math.round(each.getValue()), "time"))
                          .toList()));
      case Cause.Cure cure ->
          "That is the cure: apart from its guards it is the same service as %s, and it made %s calls per request against %s."
              .formatted(
                  cure.unguarded().service(),
                  Words.figure(point, Figure.CALLS_PER_REQUEST),
                  Words.figure(cure.unguarded(), Figure.CALLS_PER_REQUEST));
      case Cause.Backlog backlog ->
          "It had a backlog to work off, of up to %s requests in flight."
              .formatted(Numbers.whole(backlog.inFlight()));
    };
  }

  static String refused(Guard guard) {
    return switch (guard) {
      case QUEUE -> "its full queue refused work";
      case CONNECTION_WAIT -> "it gave up waiting for a connection";
      case LIMIT -> "a limit refused work";
      case BREAKER -> "an open circuit breaker refused work";
      case RETRY_BUDGET -> "its retry budget refused a retry";
    };
  }
}
