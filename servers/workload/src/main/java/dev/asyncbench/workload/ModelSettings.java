package dev.asyncbench.workload;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A model as one service configures it.
 *
 * @param threads see {@link Model.Threads}; never null for a pool
 * @param connections the most connections to each backend; null for no limit
 * @param continuation where {@code sync-over-async} resumes after a call; other models ignore it
 * @param queue how many requests may wait for a pool's thread; null for no limit
 * @param connectionsByBackend limits for the backends that it names, in place of {@code
 *     connections}
 * @param connectionWait the longest wait for a connection; null to wait as long as for a reply
 */
public record ModelSettings(
    Model model,
    @Nullable Integer threads,
    @Nullable Integer connections,
    Continuation continuation,
    @Nullable Integer queue,
    Map<String, Integer> connectionsByBackend,
    @Nullable Duration connectionWait) {
  /** A database needs a bounded pool, so it gets this one where {@code connections} is not set. */
  public static final int DEFAULT_DATABASE_CONNECTIONS = 10;

  /** Where the code after an asynchronous call runs. */
  public enum Continuation {
    POOL,
    ELSEWHERE
  }

  /** With no bound on its queue, and the same connections to every backend. */
  public ModelSettings(
      Model model,
      @Nullable Integer threads,
      @Nullable Integer connections,
      Continuation continuation) {
    this(model, threads, connections, continuation, null, Map.of(), null);
  }

  /** The most connections to one backend; null for no limit. */
  public @Nullable Integer connectionsTo(Backend backend) {
    Integer named = connectionsByBackend.get(backend.name());
    Integer asked = named == null ? connections : named;
    return asked == null && backend.type() == Backend.Type.POSTGRES
        ? Integer.valueOf(DEFAULT_DATABASE_CONNECTIONS)
        : asked;
  }

  public static ModelSettings defaults(Model model) {
    Integer threads =
        model.threads() == Model.Threads.POOL ? Integer.valueOf(Model.DEFAULT_POOL_SIZE) : null;
    return new ModelSettings(model, threads, null, Continuation.POOL);
  }
}
