package dev.asyncbench.service.blocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Permits;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.TimerThread;

/** Puts a client behind the connection limit, the timeout and the meters that every model has. */
public record MatchedBlockingClient(Target target, BlockingClient library, TimerThread timers)
    implements BlockingClient {

  @Override
  public byte[] call(Cancellation cancellation) {
    return call(library, target.permits(), cancellation);
  }

  @Override
  public BlockingTransaction begin(Cancellation cancellation) {
    acquire(target.permits(), cancellation);
    cancellation.stopwatch().switchTo(Activity.BACKEND);
    try {
      return new OneConnection(this, library.begin(cancellation), new Permits(1));
    } catch (Throwable failure) {
      target.permits().release();
      throw failure;
    }
  }

  /** The calls of parallel branches take turns on it. */
  private record OneConnection(
      MatchedBlockingClient owner, BlockingTransaction library, Permits turn)
      implements BlockingTransaction {
    @Override
    public byte[] call(Cancellation cancellation) {
      return owner.call(library, turn, cancellation);
    }

    @Override
    public void end(boolean commit) {
      // A call that was given up may still be running on another thread.
      turn.acquire().join();
      try {
        library.end(commit);
      } finally {
        owner.target.permits().release();
      }
    }
  }

  private byte[] call(BlockingClient client, Permits connections, Cancellation cancellation) {
    long beganAt = target.callBegan();
    try {
      byte[] body = callInTurn(client, connections, cancellation);
      target.callEnded(beganAt, null);
      return body;
    } catch (Throwable failure) {
      target.callEnded(beganAt, failure);
      throw failure;
    }
  }

  private byte[] callInTurn(BlockingClient client, Permits connections, Cancellation cancellation) {
    acquire(connections, cancellation);
    cancellation.stopwatch().callSent();
    try {
      return callInTime(client, cancellation);
    } finally {
      connections.release();
    }
  }

  private void acquire(Permits connections, Cancellation cancellation) {
    Blocking.acquire(
        connections,
        Activity.CONNECTION,
        target.connectionWait(),
        target::noConnection,
        cancellation);
  }

  /**
   * A socket's own timeout would limit each read and not the call. It would also cost a platform
   * thread more system calls, and a virtual thread two wake-ups of the JDK's timer.
   */
  private byte[] callInTime(BlockingClient client, Cancellation outer) {
    Cancellation inner = outer.within(target.timeout());
    Loop.Alarm alarm = timers.schedule(target.timeout().toNanos(), inner::cancel);
    try {
      return client.call(inner);
    } catch (StepFailure failure) {
      boolean timedOut = failure.kind() == StepFailure.Kind.CANCELLED && !outer.isCancelled();
      throw timedOut ? StepFailure.Kind.TIMEOUT.failure() : failure;
    } finally {
      alarm.cancel();
    }
  }

  @Override
  public void close() {
    library.close();
  }
}
