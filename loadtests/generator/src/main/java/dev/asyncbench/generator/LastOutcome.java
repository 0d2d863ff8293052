package dev.asyncbench.generator;

import dev.asyncbench.role.Failure;
import io.gatling.commons.stats.Status;
import io.gatling.core.actor.ActorRef;
import io.gatling.core.controller.Controller;
import io.gatling.core.session.GroupBlock;
import io.gatling.core.stats.StatsEngine;
import java.util.regex.Pattern;
import scala.Option;
import scala.collection.immutable.List;

/**
 * Stands in for Gatling's statistics, to learn why a request failed: a session says only that it
 * did. Gatling reports here and then passes the session on, in one task of the one event loop.
 */
final class LastOutcome implements StatsEngine {
  static final String WRONG_CONTENT = "wrong content";

  private static final Pattern OS_REFUSAL =
      Pattern.compile(
          "Too many open files|Cannot assign requested address|Can't assign requested address|Address already in use|Failed to open a socket|Unable to create Channel");

  private boolean replied;
  private String message = "";

  String message() {
    return message;
  }

  Failure cause() {
    if (replied) {
      return message.contains(WRONG_CONTENT) ? Failure.CONTENT : Failure.STATUS;
    }
    if (message.startsWith("Request timeout") || message.contains("timed out")) {
      return Failure.TIMEOUT;
    }
    return OS_REFUSAL.matcher(message).find() ? Failure.OS_LIMIT : Failure.CONNECTION;
  }

  @Override
  public void logResponse(
      String scenario,
      List<String> groups,
      String request,
      long start,
      long end,
      Status status,
      Option<String> responseCode,
      Option<String> error) {
    replied = responseCode.isDefined();
    message = error.isDefined() ? error.get() : "";
  }

  @Override
  public void logRequestCrash(String scenario, List<String> groups, String request, String error) {
    replied = false;
    message = error;
  }

  @Override
  public void start() {}

  @Override
  public void stop(
      ActorRef<Controller.Command> controller,
      io.gatling.core.controller.Controller$Command$StopLoadGenerator$Reason reason) {}

  @Override
  public void logUserStart(String scenario) {}

  @Override
  public void logUserEnd(String scenario) {}

  @Override
  public void logGroupEnd(String scenario, GroupBlock group, long exit) {}
}
