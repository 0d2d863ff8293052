package dev.asyncbench.service;

import static dev.asyncbench.service.Steps.FOREVER;
import static dev.asyncbench.service.Steps.backend;
import static dev.asyncbench.service.Steps.cache;
import static dev.asyncbench.service.Steps.call;
import static dev.asyncbench.service.Steps.compute;
import static dev.asyncbench.service.Steps.detach;
import static dev.asyncbench.service.Steps.optional;
import static dev.asyncbench.service.Steps.pause;
import static dev.asyncbench.service.Steps.retry;
import static dev.asyncbench.service.Steps.timeout;
import static org.assertj.core.api.Assertions.assertThat;

import dev.asyncbench.metrics.Meters;
import dev.asyncbench.role.Assignment;
import dev.asyncbench.workload.Backend;
import dev.asyncbench.workload.Model;
import dev.asyncbench.workload.Reply;
import dev.asyncbench.workload.RuntimeKind;
import dev.asyncbench.workload.Step;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Random step trees through every model, against a plain evaluation of what they should do. Trees
 * whose outcome would depend on a race are not generated: a branch of a parallel step never fails.
 */
class RandomWorkloadTest {
  private static final int TREES = 80;
  private static final List<String> COUNTED = List.of("a", "b", "broken");
  private static final List<Backend> BACKENDS =
      List.of(backend("a", 0, 0, 3), backend("b", 2, 0, 5), backend("broken", 0, 1, 1));

  private final SplittableRandom random = new SplittableRandom(20);
  private int slots;
  private boolean jvmSteps;

  @EveryJvmModel
  void outcomesAndCallsAreAsTheStepsDefine(Model model) throws IOException {
    jvmSteps = model.runtime() == RuntimeKind.JVM;
    Step[] trees = Stream.generate(() -> tree(4, true)).limit(TREES).toArray(Step[]::new);
    var expected = new Evaluation();
    Set<Integer> statuses = new TreeSet<>();
    try (var rig = new Rig(this::start, model, BACKENDS, trees)) {
      for (int route = 0; route < TREES; route++) {
        List<String> yielded = new ArrayList<>();
        expected.draw = random.nextLong();
        int status = expected.run(trees[route], yielded);
        statuses.add(status);

        HttpResponse<byte[]> reply =
            rig.send("GET", "/r" + route + "?draw=" + expected.draw).join();
        rig.awaitMeter(Meters.DETACHED_IN_FLIGHT, 0);

        String tree = trees[route].toString();
        assertThat(reply.statusCode()).as(tree).isEqualTo(status);
        if (status == 200) {
          assertThat(reply.body())
              .as(tree)
              .isEqualTo(rig.replyOf(route, yielded.toArray(String[]::new)));
          assertThat(
                  new Reply("r" + route, trees[route], BACKENDS)
                      .accepts(reply.body(), expected.draw))
              .as(tree)
              .isTrue();
        }
        for (String name : COUNTED) {
          assertThat(rig.calls(name))
              .as(tree)
              .isEqualTo(Collections.frequency(expected.calls, name));
        }
      }
    }
    assertThat(statuses).containsExactly(200, 502, 504);
  }

  RunningService start(Assignment.OfService assignment) {
    return new InThisJvm(assignment);
  }

  private Step tree(int depth, boolean mayFail) {
    if (depth == 0) {
      return leaf(mayFail);
    }
    int kind = random.nextInt(19);
    // Cases 9 to 14 are the steps that only the JVM has.
    return switch (jvmSteps || kind < 9 || kind > 14 ? kind : kind - 6) {
      case 0, 1, 2 -> new Step.Sequence(trees(depth - 1, mayFail));
      case 3, 4 ->
          new Step.Parallel(
              trees(depth - 1, false), kind == 3 ? null : Integer.valueOf(random.nextInt(1, 3)));
      case 5 -> retry(random.nextInt(1, 4), tree(depth - 1, mayFail));
      case 6 -> optional(FOREVER, tree(depth - 1, mayFail));
      case 7 -> new Step.Limit(slots++, 1, Step.Limit.WhenFull.QUEUE, tree(depth - 1, mayFail));
      case 8 -> {
        Step body = tree(depth - 1, false);
        yield body.hasChoices()
            ? body
            : new Step.Cache(slots++, Duration.ofMillis(FOREVER), Step.Cache.Refresh.INLINE, body);
      }
      case 16, 17, 18 ->
          new Step.Maybe(
              random.nextInt(3), "shared", random.nextDouble(0.4), 0.6, tree(depth - 1, mayFail));
      case 9 -> new Step.Breaker(slots++, 0.5, Duration.ofMillis(1), tree(depth - 1, mayFail));
      case 10 -> new Step.Hedge(Duration.ofMillis(FOREVER), tree(depth - 1, mayFail));
      case 11 ->
          new Step.Lock(
              slots++,
              null,
              random.nextBoolean() ? Step.Lock.Kind.MONITOR : Step.Lock.Kind.REENTRANT,
              tree(depth - 1, mayFail));
      case 12 ->
          new Step.Hold(
              slots++,
              20_000,
              random.nextBoolean() ? Step.Hold.Per.REQUEST : Step.Hold.Per.THREAD,
              tree(depth - 1, mayFail));
      case 13, 14 ->
          new Step.Transaction(random.nextBoolean() ? "a" : "broken", tree(depth - 1, mayFail));
      default -> detach(tree(depth - 1, true));
    };
  }

  private List<Step> trees(int depth, boolean mayFail) {
    return Stream.generate(() -> tree(depth, mayFail)).limit(random.nextInt(1, 4)).toList();
  }

  private Step leaf(boolean mayFail) {
    return switch (random.nextInt(mayFail ? 9 : 6)) {
      case 0, 1 -> call("a");
      case 2 -> call("b");
      case 3 -> pause(1);
      case 4 -> compute(0);
      case 5 -> optional(2, pause(FOREVER));
      case 6 -> timeout(2, pause(FOREVER));
      default -> call("broken");
    };
  }

  /** The meaning of the generated trees, with no threads and no clock. */
  private static final class Evaluation {
    long draw;
    final List<String> calls = new ArrayList<>();
    private final Map<Integer, List<String>> cached = new HashMap<>();

    int run(Step step, List<String> yielded) {
      return switch (step) {
        case Step.Call(String backend) -> {
          calls.add(backend);
          yielded.add(backend);
          yield backend.equals("broken") ? 502 : 200;
        }
        case Step.Timeout timeout when timeout.body().equals(pause(FOREVER)) ->
            timeout.then() == Step.Timeout.Then.FAIL ? 504 : 200;
        case Step.Maybe maybe when !maybe.runsFor(draw) -> 200;
        case Step.Retry retry -> attempts(retry, yielded);
        case Step.Detach(Step body) -> {
          run(body, new ArrayList<>());
          yield 200;
        }
        case Step.Cache cache -> {
          if (cached.putIfAbsent(cache.slot(), new ArrayList<>()) == null) {
            run(cache.body(), cached.get(cache.slot()));
          }
          yielded.addAll(cached.get(cache.slot()));
          yield 200;
        }
        default -> inTurn(step.children(), yielded);
      };
    }

    private int inTurn(List<Step> steps, List<String> yielded) {
      int status = 200;
      for (int i = 0; i < steps.size() && status == 200; i++) {
        status = run(steps.get(i), yielded);
      }
      return status;
    }

    private int attempts(Step.Retry retry, List<String> yielded) {
      int status = 0;
      for (int i = 0; i < retry.attempts() && status != 200; i++) {
        status = run(retry.body(), yielded);
      }
      return status;
    }
  }
}
