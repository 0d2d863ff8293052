package dev.asyncbench.workload;

import org.jspecify.annotations.Nullable;

/**
 * A model as one service configures it.
 *
 * @param threads see {@link Model.Threads}; never null for a pool
 * @param connections the most connections to each backend; null for no limit
 * @param continuation where {@code sync-over-async} resumes after a call; other models ignore it
 */
public record ModelSettings(
    Model model,
    @Nullable Integer threads,
    @Nullable Integer connections,
    Continuation continuation) {
  /** A database needs a bounded pool, so it gets this one where {@code connections} is not set. */
  public static final int DEFAULT_DATABASE_CONNECTIONS = 10;

  /** Where the code after an asynchronous call runs. */
  public enum Continuation {
    POOL,
    ELSEWHERE
  }

  public static ModelSettings defaults(Model model) {
    Integer threads =
        model.threads() == Model.Threads.POOL ? Integer.valueOf(Model.DEFAULT_POOL_SIZE) : null;
    return new ModelSettings(model, threads, null, Continuation.POOL);
  }
}
