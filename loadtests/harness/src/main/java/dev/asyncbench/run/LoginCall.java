package dev.asyncbench.run;

import dev.asyncbench.experiment.Login;
import dev.asyncbench.experiment.Secrets;
import dev.asyncbench.input.UserText;
import dev.asyncbench.placement.HarnessFailure;
import dev.asyncbench.placement.RunningRole;
import dev.asyncbench.role.Answer;
import dev.asyncbench.role.Command;
import dev.asyncbench.role.Json;
import dev.asyncbench.workload.Route;
import dev.asyncbench.workload.Template;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * Makes a service's login, through the generator. No message quotes the reply, which may hold
 * secrets.
 */
final class LoginCall {
  /** A service can listen long before it is ready. */
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Duration BETWEEN_TRIES = Duration.ofMillis(500);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** Printable ASCII, so that it cannot split a header. */
  private static final Pattern TOKEN = Pattern.compile("[ -~]{1,16000}");

  private final String service;
  private final Login login;
  private final Secrets secrets;

  LoginCall(String service, Login login, Secrets secrets) {
    this.service = service;
    this.login = login;
    this.secrets = secrets;
  }

  /** The headers that carry the token, which is a secret from now on. */
  Map<String, String> headers(
      String serviceUrl, RunningRole generator, BooleanSupplier serviceAlive) {
    String url = login.url() == null ? serviceUrl : secrets.reveal(login.url());
    var fetch =
        new Command.Fetch(
            UsersService.target(
                url, new Route("login", 1, null, login.request()), Map.of(), secrets),
            TIMEOUT);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    var reply = (Answer.Response) generator.ask(fetch);
    while ((reply.status() == 0 || reply.status() >= 500)
        && System.nanoTime() - deadline < 0
        && serviceAlive.getAsBoolean()) {
      Pause.of(BETWEEN_TRIES);
      reply = (Answer.Response) generator.ask(fetch);
    }
    return headersFrom(reply);
  }

  Map<String, String> headersFrom(Answer.Response reply) {
    requireAccepted(reply);
    String token = token(reply).strip();
    if (!TOKEN.matcher(token).matches()) {
      throw failure(
          "gave a token that is empty, over 16,000 characters or not printable ASCII, which no header can carry. Check login.token.");
    }
    secrets.keep(Login.TOKEN, token);
    // A header's value may start with its scheme, and a service may print the rest alone.
    secrets.keep(Login.TOKEN, token.substring(token.lastIndexOf(' ') + 1));
    Map<String, String> headers = new LinkedHashMap<>();
    login
        .send()
        .forEach(
            (name, value) ->
                headers.put(
                    name,
                    Template.ofHeader(secrets.reveal(value), List.of(Login.TOKEN))
                        .fill(List.of(token))));
    return headers;
  }

  private void requireAccepted(Answer.Response reply) {
    Integer expected = login.request().status();
    if (reply.status() == 0) {
      throw failure(
          "got no reply (%s). Check its address and protocol."
              .formatted(secrets.hide(reply.body())));
    }
    if (expected == null ? reply.status() / 100 != 2 : expected != reply.status()) {
      throw failure(
          "got the status %s, and not %s. Check its path and credentials, or name that status with 'status'."
              .formatted(reply.status(), expected == null ? "2xx" : expected));
    }
  }

  private String token(Answer.Response reply) {
    String name = login.name();
    return switch (login.source()) {
      case BODY -> {
        if (!reply.body().strip().matches("[^\\s{}\\[\\]<>\"]+")) {
          throw failure(
              "has a reply that is not a bare token. Say where the token is, as in token: { json: access_token }.");
        }
        yield reply.body();
      }
      case JSON -> field(reply.body(), name);
      case HEADER ->
          reply.headers().getOrDefault(name.toLowerCase(Locale.ROOT), List.of()).stream()
              .findFirst()
              .orElseThrow(() -> lack("header", reply.headers().keySet()));
      case COOKIE -> {
        Map<String, String> cookies = new HashMap<>();
        reply.headers().getOrDefault("set-cookie", List.of()).stream()
            .map(cookie -> cookie.split(";", 2)[0].split("=", 2))
            .filter(pair -> pair.length == 2)
            .forEach(pair -> cookies.put(pair[0].strip(), pair[1]));
        yield Optional.ofNullable(cookies.get(name))
            .orElseThrow(() -> lack("cookie", cookies.keySet()));
      }
    };
  }

  /** Dots lead into nested objects and lists, unless a field has the whole name. */
  private String field(String body, String name) {
    JsonNode root;
    try {
      root = Json.MAPPER.readTree(body);
    } catch (JacksonException _) {
      throw failure(
          "has a reply that is not JSON. Take the token from a header or a cookie, or leave 'token' out to use the whole body.");
    }
    JsonNode field = root.has(name) ? root.path(name) : root.at("/" + name.replace('.', '/'));
    if (!field.isString() && !field.isNumber()) {
      throw lack("text field", root.propertyNames());
    }
    return field.asString();
  }

  private HarnessFailure lack(String what, Collection<String> present) {
    return failure(
        "has a reply with no %s %s. Correct login.token. The reply has: %s."
            .formatted(
                what,
                UserText.quote(login.name()),
                present.isEmpty() ? "none" : UserText.list(new TreeSet<>(present))));
  }

  private HarnessFailure failure(String words) {
    return new HarnessFailure("Service %s: its login %s".formatted(service, words));
  }
}
