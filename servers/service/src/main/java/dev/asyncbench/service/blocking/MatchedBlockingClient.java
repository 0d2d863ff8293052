package dev.asyncbench.service.blocking;

import dev.asyncbench.metrics.Activity;
import dev.asyncbench.service.steps.Cancellation;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.TimerThread;

/** Puts a client behind the connection limit, the timeout and the meters that every model has. */
public record MatchedBlockingClient(Target target, BlockingClient library, TimerThread timers)
    implements BlockingClient {
  @Override
  public byte[] call(Cancellation cancellation) {
    long beganAt = target.callBegan();
    try {
      byte[] body = callInTurn(cancellation);
      target.callEnded(beganAt, null);
      return body;
    } catch (Throwable failure) {
      target.callEnded(beganAt, failure);
      throw failure;
    }
  }

  private byte[] callInTurn(Cancellation cancellation) {
    Blocking.acquire(
        target.permits(),
        Activity.CONNECTION,
        target.connectionWait(),
        target::noConnection,
        cancellation);
    cancellation.stopwatch().callSent();
    try {
      return callInTime(cancellation);
    } finally {
      target.permits().release();
    }
  }

  /**
   * A socket's own timeout would limit each read and not the call. It would also cost a platform
   * thread more system calls, and a virtual thread two wake-ups of the JDK's timer.
   */
  private byte[] callInTime(Cancellation outer) {
    Cancellation inner = outer.within(target.timeout());
    Loop.Alarm alarm = timers.schedule(target.timeout().toNanos(), inner::cancel);
    try {
      return library.call(inner);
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
