package dev.asyncbench.containers;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The runner's end of a {@link Relay}: it gives the agents that have proved themselves. */
public final class Switchboard {
  private static final Pattern FRAME = Pattern.compile("(\\d+)(?: (.*))?", Pattern.DOTALL);

  private final RunSecret secret;
  private final Map<String, Line> lines = new ConcurrentHashMap<>();
  private final BlockingQueue<Member> arrivals = new LinkedBlockingQueue<>();
  private volatile Consumer<String> toRelay = _ -> {};

  public Switchboard(RunSecret secret) {
    this.secret = secret;
  }

  /** An agent that calls before this gets no answer, and calls again. */
  public void connect(Consumer<String> relay) {
    toRelay = relay;
  }

  /** Any thread may call it. False if the text is not a frame. */
  public boolean fromRelay(String frame) {
    Matcher parts = FRAME.matcher(frame);
    if (!parts.matches()) {
      return false;
    }
    if (parts.group(2) != null) {
      lines.computeIfAbsent(parts.group(1), this::answer).arrived(parts.group(2));
    } else {
      Optional.ofNullable(lines.remove(parts.group(1))).ifPresent(Line::ended);
    }
    return true;
  }

  public void relayEnded() {
    lines.values().forEach(Line::ended);
  }

  Optional<Member> nextArrival(Duration atMost) throws InterruptedException {
    return Optional.ofNullable(arrivals.poll(atMost.toMillis(), TimeUnit.MILLISECONDS));
  }

  private Line answer(String number) {
    var line = new Line(text -> toRelay.accept(number + " " + text), () -> toRelay.accept(number));
    Thread.startVirtualThread(
        () -> {
          try {
            secret.answer(line);
            arrivals.add(new Member(line, line.receive(Host.class, RunSecret.PATIENCE)));
          } catch (IOException stranger) {
            line.close();
          }
        });
    return line;
  }
}
