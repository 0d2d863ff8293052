package dev.asyncbench.simulator;

import dev.asyncbench.experiment.LoadShape;
import dev.asyncbench.experiment.Variation;
import dev.asyncbench.role.Failure;
import dev.asyncbench.workload.Fault;
import dev.asyncbench.workload.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plays a window's requests through a service. Times are seconds from the window's start. */
final class SimulatedQueue {
  private static final double OVERHEAD = 0.0004;
  private static final double DELAY_OF_DAMAGE = 3;

  /**
   * One request. It holds a place from {@code started} to {@code finished}, if it takes one.
   *
   * @param failure null for a good reply
   */
  record Sent(
      String route,
      double due,
      double sent,
      double started,
      double finished,
      double ended,
      Failure failure) {
    boolean good() {
      return failure == null;
    }

    boolean timed() {
      return good() || failure == Failure.TIMEOUT;
    }
  }

  private record Waiting(String route, double due, double doneAtWork) {}

  private final Window window;
  private final SimulatedService service;
  private final List<Route> routes;
  private final SplittableRandom random;
  private final SplittableRandom noise;
  private final List<Sent> requests = new ArrayList<>();
  private final PriorityQueue<Double> dues = new PriorityQueue<>();
  private final PriorityQueue<Double> freeAt = new PriorityQueue<>();
  private final double[] owedToRoute;
  private final double totalWeight;
  private final List<Fault> faults;

  // Where the places are shared: the work that each request in service has had since the start.
  private final PriorityQueue<Waiting> inService =
      new PriorityQueue<>(Comparator.comparingDouble(Waiting::doneAtWork));
  private double work;
  private double now;

  private SimulatedQueue(Window window, long seed, SplittableRandom noise) {
    this.window = window;
    this.noise = noise;
    service = window.service();
    routes = window.declared().routes();
    owedToRoute = new double[routes.size()];
    totalWeight = routes.stream().mapToDouble(Route::weight).sum();
    faults = window.faults();
    random = new SplittableRandom(seed);
    now = -window.leadIn();
    IntStream.range(0, service.places).forEach(_ -> freeAt.add(now));
    switch (window.level().shape()) {
      case LoadShape.Users users ->
          random.doubles((long) users.level(), now, now / 2).forEach(dues::add);
      case LoadShape.Rate rate -> {
        schedule(rate, rate.level(), now, 0);
        schedule(rate, rate.level(), 0, window.seconds());
        for (Variation.Surge surge : window.experiment().load().variation().surges()) {
          schedule(
              rate,
              rate.level() * (surge.times() - 1),
              seconds(surge.from()),
              seconds(surge.until()));
        }
      }
    }
  }

  /** The seed gives the arrivals and each request's time, and the noise all else. */
  static List<Sent> play(Window window, long seed, SplittableRandom noise) {
    var queue = new SimulatedQueue(window, seed, noise);
    while (!queue.dues.isEmpty() || !queue.inService.isEmpty()) {
      queue.step();
    }
    return queue.requests;
  }

  private void schedule(LoadShape.Rate shape, double rate, double from, double to) {
    int count = (int) Math.round(rate * (to - from));
    DoubleStream times =
        switch (shape.arrivals()) {
          case EVEN ->
              IntStream.range(0, count)
                  .mapToDouble(index -> from + (index + 0.5) * (to - from) / count);
          case POISSON -> random.doubles(count, from, to);
          case POISSON_PROCESS ->
              DoubleStream.iterate(
                      from, time -> time < to, time -> time + random.nextExponential() / rate)
                  .skip(1);
        };
    times.forEach(dues::add);
  }

  private void step() {
    double arrival =
        dues.isEmpty()
            ? Double.POSITIVE_INFINITY
            : Math.max(
                now,
                service.trouble.past(
                    HarnessDelay.Kind.BACKEND_PAUSED, service.trouble.sentAt(dues.peek())));
    double speed =
        inService.isEmpty() ? 1 : Math.min(1, (double) service.places / inService.size());
    if (!inService.isEmpty() && now + (inService.peek().doneAtWork() - work) / speed <= arrival) {
      Waiting done = inService.remove();
      now += (done.doneAtWork() - work) / speed;
      work = done.doneAtWork();
      finish(done.route(), done.due(), done.due(), pastHang(done.route(), now));
      return;
    }
    work += (arrival - now) * speed;
    now = arrival;
    arrive(dues.remove());
  }

  private void arrive(double due) {
    String route = nextRoute();
    double takes =
        window.latency()
            * Math.exp(service.sigma * random.nextGaussian() - service.sigma * service.sigma / 2)
            * (random.nextDouble() < service.slowShare ? service.slowFactor : 1)
            * (1 + service.coldShare * (1 - due / window.seconds()));
    if (route.equals(service.bypassing)) {
      finish(route, due, now, window.pastStall(route, now + SimulatedService.QUICK));
    } else if (service.sharing) {
      inService.add(new Waiting(route, due, work + takes));
    } else {
      double started =
          window.pastStall(route, freeAt.isEmpty() ? now : Math.max(now, freeAt.remove()));
      double finished = window.pastStall(route, pastHang(route, started) + takes);
      if (service.places > 0) {
        freeAt.add(finished);
      }
      finish(route, due, started, finished);
    }
  }

  /** Each route gets exactly its share. */
  private String nextRoute() {
    int most = 0;
    for (int index = 0; index < owedToRoute.length; index++) {
      owedToRoute[index] += routes.get(index).weight();
      most = owedToRoute[index] > owedToRoute[most] ? index : most;
    }
    owedToRoute[most] -= totalWeight;
    return routes.get(most).name();
  }

  private void finish(String route, double due, double started, double finished) {
    double sent = service.trouble.sentAt(due);
    boolean suffers = service.suffersOn(route);
    boolean damaged =
        suffers && faults.stream().anyMatch(fault -> started >= seconds(fault.from()));
    boolean callFailed =
        suffers
            && random.nextDouble()
                < during(Fault.Kind.ERRORS, started).map(Fault::share).orElse(0.0);
    double fate = suffers ? noise.nextDouble() : 1;
    double failing = service.failureShare + (damaged ? service.damagedFailures : 0);
    double answered =
        finished
            + OVERHEAD * noise.nextExponential()
            + (damaged && fate > 1 - service.damagedDelays ? DELAY_OF_DAMAGE : 0);
    double ended =
        service.trouble.past(
            HarnessDelay.Kind.GENERATOR_PAUSED,
            service.trouble.past(HarnessDelay.Kind.BACKEND_PAUSED, answered));
    Failure failure = null;
    if (answered > window.death()) {
      failure = Failure.CONNECTION;
      ended = Math.max(sent + SimulatedService.QUICK, window.death());
    } else if (fate < failing) {
      failure = Failure.STATUS;
      ended = sent + OVERHEAD;
    } else if (fate < failing + service.timeoutShare || (callFailed && service.forgetful)) {
      ended = Double.POSITIVE_INFINITY;
    } else if (callFailed) {
      failure = Failure.STATUS;
    }
    if (ended > sent + window.timeout()) {
      failure = Failure.TIMEOUT;
      ended = sent + window.timeout();
    }
    requests.add(new Sent(route, due, sent, started, finished, ended, failure));
    if (window.level().shape() instanceof LoadShape.Users users
        && ended + seconds(users.think()) < window.seconds()) {
      dues.add(ended + seconds(users.think()));
    }
  }

  private double pastHang(String route, double time) {
    return during(Fault.Kind.HANG, time)
        .filter(_ -> service.suffersOn(route))
        .map(hang -> seconds(hang.from().plus(hang.lasting())))
        .orElse(time);
  }

  private Optional<Fault> during(Fault.Kind kind, double time) {
    return faults.stream()
        .filter(
            fault ->
                fault.kind() == kind
                    && time >= seconds(fault.from())
                    && time < seconds(fault.from().plus(fault.lasting())))
        .findFirst();
  }

  private static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }
}
