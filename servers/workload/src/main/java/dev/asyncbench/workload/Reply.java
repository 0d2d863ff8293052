package dev.asyncbench.workload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a built-in service owes for a route: the route's name and a line break, then the
 * body of each call in the order that the workload lists them. Detached steps add nothing, and nor
 * does a step that a timeout carried on without, or that the request's draw skips.
 */
public final class Reply {
  private final byte[] heading;
  private final Step workload;
  private final Map<String, byte[]> payloads = new HashMap<>();

  /** Null if it differs from one request to the next. */
  private final byte @Nullable [] complete;

  public Reply(String route, Step workload, List<Backend> backends) {
    this.heading = heading(route);
    this.workload = workload;
    backends.forEach(backend -> payloads.put(backend.name(), payload(backend)));
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(heading);
    append(workload, bytes);
    this.complete = workload.hasChoices() ? null : bytes.toByteArray();
  }

  public static byte[] heading(String route) {
    return (route + "\n").getBytes(UTF_8);
  }

  /** The body of each good reply from a backend: letters that depend on its name. */
  public static byte[] payload(Backend backend) {
    var letters = new SplittableRandom(backend.name().hashCode());
    byte[] payload = new byte[backend.size()];
    for (int i = 0; i < payload.length; i++) {
      payload[i] = (byte) letters.nextInt('a', 'z' + 1);
    }
    return payload;
  }

  /** For a workload with no {@code maybe} step. */
  public boolean accepts(byte[] body) {
    return accepts(body, 0);
  }

  public boolean accepts(byte[] body, long draw) {
    if (Arrays.equals(body, complete)) {
      return true;
    }
    return ends(workload, draw, body, after(heading, body, Set.of(0))).contains(body.length);
  }

  private void append(Step step, ByteArrayOutputStream bytes) {
    switch (step) {
      case Step.Call call -> bytes.writeBytes(requireNonNull(payloads.get(call.backend())));
      case Step.Detach _ -> {}
      default -> step.children().forEach(child -> append(child, bytes));
    }
  }

  /** Where in the body a step's bytes can end, given where they can start. */
  private Set<Integer> ends(Step step, long draw, byte[] body, Set<Integer> starts) {
    return switch (step) {
      case Step.Call call -> after(requireNonNull(payloads.get(call.backend())), body, starts);
      case Step.Detach _ -> starts;
      case Step.Maybe maybe when !maybe.runsFor(draw) -> starts;
      case Step.Timeout timeout when timeout.then() == Step.Timeout.Then.CONTINUE -> {
        Set<Integer> withOrWithout = new HashSet<>(starts);
        withOrWithout.addAll(ends(timeout.body(), draw, body, starts));
        yield withOrWithout;
      }
      default -> {
        Set<Integer> reached = starts;
        for (Step child : step.children()) {
          reached = ends(child, draw, body, reached);
        }
        yield reached;
      }
    };
  }

  private static Set<Integer> after(byte[] part, byte[] body, Set<Integer> starts) {
    Set<Integer> ends = new HashSet<>();
    for (int start : starts) {
      int end = start + part.length;
      if (end <= body.length && Arrays.equals(body, start, end, part, 0, part.length)) {
        ends.add(end);
      }
    }
    return ends;
  }
}
