package dev.asyncbench.validity;

import dev.asyncbench.workload.Fault;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Plays a {@link Scenario}'s requests through its queue. Times are seconds from the window's start.
 */
final class SimulatedQueue {
  /** One request. It holds a place from {@code started} to {@code finished}, if it takes one. */
  record Sent(String route, double due, double sent, double started, double finished, double read) {
    boolean timedOut() {
      return read - sent > Scenario.TIMEOUT;
    }

    double ended() {
      return Math.min(read, sent + Scenario.TIMEOUT);
    }
  }

  private record Waiting(String route, double due, double sent, double doneAtWork) {}

  private final Scenario scenario;
  private final boolean troubled;
  private final SplittableRandom random;
  private final List<Sent> requests = new ArrayList<>();
  private final PriorityQueue<Double> dues = new PriorityQueue<>();
  private final PriorityQueue<Double> freeAt = new PriorityQueue<>();

  // Where the places are shared: the work that each request in service has had since the start.
  private final PriorityQueue<Waiting> inService =
      new PriorityQueue<>(Comparator.comparingDouble(Waiting::doneAtWork));
  private double work;
  private double now;

  private SimulatedQueue(Scenario scenario, boolean troubled, double leadIn, long seed) {
    this.scenario = scenario;
    this.troubled = troubled;
    random = new SplittableRandom(seed);
    now = -leadIn;
    IntStream.range(0, scenario.places).forEach(_ -> freeAt.add(-leadIn));
    DoubleStream times =
        scenario.closed
            ? random.doubles((long) scenario.level(), -leadIn, -leadIn / 2)
            : DoubleStream.concat(schedule(-leadIn, 0), schedule(0, scenario.window));
    times.forEach(dues::add);
  }

  /** With {@code troubled} false, it is what a perfect harness would have seen. */
  static List<Sent> play(Scenario scenario, boolean troubled, double leadIn, long seed) {
    var queue = new SimulatedQueue(scenario, troubled, leadIn, seed);
    while (!queue.dues.isEmpty() || !queue.inService.isEmpty()) {
      queue.step();
    }
    return queue.requests;
  }

  private DoubleStream schedule(double from, double to) {
    int count = (int) Math.round(scenario.level() * (to - from));
    return scenario.even
        ? IntStream.range(0, count).mapToDouble(index -> from + (index + 0.5) * (to - from) / count)
        : random.doubles(count, from, to);
  }

  private void step() {
    double arrival =
        dues.isEmpty() ? Double.POSITIVE_INFINITY : Math.max(now, atBackend(sentAt(dues.peek())));
    double speed = Math.min(1, (double) scenario.places / inService.size());
    if (!inService.isEmpty() && now + (inService.peek().doneAtWork() - work) / speed <= arrival) {
      Waiting done = inService.remove();
      now += (done.doneAtWork() - work) / speed;
      work = done.doneAtWork();
      finish(done.route(), done.due(), done.sent(), done.sent(), now);
      return;
    }
    work += (arrival - now) * speed;
    now = arrival;
    arrive(dues.remove());
  }

  private void arrive(double due) {
    String route =
        random.nextDouble() < scenario.limitedShare() ? Scenario.LIMITED : Scenario.OTHER;
    double sigma = scenario.sigma;
    double takes = scenario.meanTime * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
    if (scenario.slowShare > 0) {
      takes *= (random.nextDouble() < scenario.slowShare ? 20 : 1) / (1 + 19 * scenario.slowShare);
    }
    double sent = sentAt(due);
    if (route.equals(Scenario.OTHER) && scenario.mix == Scenario.Mix.ONE_ROUTE_QUEUES) {
      finish(route, due, sent, now, now + Scenario.QUICK);
    } else if (scenario.sharing) {
      inService.add(new Waiting(route, due, sent, work + takes));
    } else {
      double started = Math.max(now, freeAt.remove());
      freeAt.add(started + takes);
      finish(route, due, sent, started, started + takes);
    }
  }

  private void finish(String route, double due, double sent, double started, double finished) {
    double read =
        past(Scenario.Trouble.GENERATOR_PAUSED, past(Scenario.Trouble.BACKEND_PAUSED, finished));
    var request = new Sent(route, due, sent, started, finished, read);
    requests.add(request);
    if (scenario.closed && request.ended() < scenario.window) {
      dues.add(request.ended());
    }
  }

  private double sentAt(double due) {
    boolean late = troubled && scenario.trouble == Scenario.Trouble.GENERATOR_ALWAYS_LATE;
    return late ? due + scenario.pause : past(Scenario.Trouble.GENERATOR_PAUSED, due);
  }

  private double atBackend(double sent) {
    double time = past(Scenario.Trouble.BACKEND_PAUSED, sent);
    for (Fault fault : scenario.faults) {
      double from = fault.from().toNanos() / 1e9;
      double to = from + fault.lasting().toNanos() / 1e9;
      if (fault.kind() == Fault.Kind.HANG && time >= from && time < to) {
        time = to;
      }
    }
    return time;
  }

  private double past(Scenario.Trouble pause, double time) {
    return troubled ? endOfPause(scenario, pause, time) : time;
  }

  /** The time itself, unless it falls in a pause of this kind. */
  static double endOfPause(Scenario scenario, Scenario.Trouble pause, double time) {
    double end = scenario.pauseFrom + scenario.pause;
    return scenario.trouble == pause && time >= scenario.pauseFrom && time < end ? end : time;
  }
}
