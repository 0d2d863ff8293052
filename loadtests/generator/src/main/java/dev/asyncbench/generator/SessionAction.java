package dev.asyncbench.generator;

import com.typesafe.scalalogging.Logger;
import io.gatling.core.action.Action;
import io.gatling.core.session.Session;
import java.util.function.Consumer;

/** A Gatling action that ends a chain by giving the session to our code, on the event loop. */
final class SessionAction implements Action {
  private static final Logger LOGGER = Logger.apply(SessionAction.class);

  private final Consumer<Session> body;

  SessionAction(Consumer<Session> body) {
    this.body = body;
  }

  @Override
  public String name() {
    return "asyncbench";
  }

  @Override
  public void execute(Session session) {
    body.accept(session);
  }

  @Override
  public Logger logger() {
    return LOGGER;
  }

  /** How Scala sets a trait's field. The logger here is a constant. */
  @Override
  public void com$typesafe$scalalogging$StrictLogging$_setter_$logger_$eq(Logger logger) {}
}
