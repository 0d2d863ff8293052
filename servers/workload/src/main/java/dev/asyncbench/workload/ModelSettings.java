package dev.asyncbench.workload;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model as one service configures it.
 *
 * @param threads see {@link Model.Threads}; never null for a pool
 * @param connections the most connections to each backend; null for no limit
 * @param continuation where {@code sync-over-async}, or a .NET model on a context, resumes after a
 *     call
 * @param queue how many requests may wait for a pool's thread; null for no limit
 * @param connectionsByBackend limits for the backends that it names, in place of {@code
 *     connections}
 * @param connectionWait the longest wait for a connection; null to wait as long as for a reply
 * @param minThreads the minimum of .NET's ThreadPool; null for the runtime's own
 */
public record ModelSettings(
    Model model,
    @Nullable Integer threads,
    @Nullable Integer connections,
    Continuation continuation,
    @Nullable Integer queue,
    Map<String, Integer> connectionsByBackend,
    @Nullable Duration connectionWait,
    @Nullable Integer minThreads,
    Context context) {
  /** A database needs a bounded pool, so it gets this one where {@code connections} is not set. */
  public static final int DEFAULT_DATABASE_CONNECTIONS = 10;

  /** Where the code after an asynchronous call runs. */
  public enum Continuation {
    POOL,
    ELSEWHERE
  }

  /** The SynchronizationContext on which a .NET model runs its requests. */
  public enum Context {
    NONE,
    SINGLE_THREAD
  }

  /** JSON from before there were .NET models has no context. */
  public ModelSettings {
    context = Objects.requireNonNullElse(context, Context.NONE);
  }

  /** With none of the settings of a .NET model. */
  public ModelSettings(
      Model model,
      @Nullable Integer threads,
      @Nullable Integer connections,
      Continuation continuation,
      @Nullable Integer queue,
      Map<String, Integer> connectionsByBackend,
      @Nullable Duration connectionWait) {
    this(
        model,
        threads,
        connections,
        continuation,
        queue,
        connectionsByBackend,
        connectionWait,
        null,
        Context.NONE);
  }

  /** With no bound on its queue, and the same connections to every backend. */
  public ModelSettings(
      Model model,
      @Nullable Integer threads,
      @Nullable Integer connections,
      Continuation continuation) {
    this(model, threads, connections, continuation, null, Map.of(), null);
  }

  /**
   * Whether it blocks on async work, which could resume on the blocked thread's pool or context.
   */
  public boolean choosesContinuation() {
    return model == Model.SYNC_OVER_ASYNC
        || (model == Model.DOTNET_RESULT && context != Context.NONE);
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
