package dev.asyncbench.service.nonblocking;

import dev.asyncbench.service.steps.Loop;
import io.netty.channel.EventLoop;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** One of Netty's event loops. */
public record NettyLoop(EventLoop eventLoop) implements Loop {
  @Override
  public boolean isCurrent() {
    return eventLoop.inEventLoop();
  }

  @Override
  public void execute(Runnable task) {
    eventLoop.execute(task);
  }

  @Override
  public Alarm schedule(long nanos, Runnable task) {
    Future<?> timer = eventLoop.schedule(task, nanos, TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }
}
