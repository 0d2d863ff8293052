package dev.asyncbench.service.blocking;

import dev.asyncbench.service.steps.Cancellation;

/** One connection, whose calls are those of a transaction. */
public interface BlockingTransaction extends BlockingClient {
  /**
   * Commits or rolls back, and gives the connection up.
   *
   * @throws dev.asyncbench.service.steps.StepFailure if it was to commit, and could not
   */
  void end(boolean commit);

  /** For a client with nothing to begin: an HTTP one, or a transaction that a nested one joins. */
  static BlockingTransaction over(BlockingClient client) {
    return new BlockingTransaction() {
      @Override
      public byte[] call(Cancellation cancellation) {
        return client.call(cancellation);
      }

      @Override
      public void end(boolean commit) {}
    };
  }
}
