package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;

/** Calls one backend, holding the caller's thread until it is done. Any thread may call it. */
public interface BlockingClient extends AutoCloseable {
  /**
   * Gives the body of the reply. Its waits go on the sequence's stopwatch, which the caller
   * switches back.
   *
   * @throws StepFailure if there is no good one
   */
  byte[] call(Cancellation cancellation);

  /** Takes a connection, which the caller must give up by ending the transaction. */
  default BlockingTransaction begin(Cancellation cancellation) {
    return BlockingTransaction.over(this);
  }

  @Override
  default void close() {}
}
