package dev.asyncbench.service.nonblocking;

import static java.util.Objects.requireNonNull;

import dev.asyncbench.service.steps.DatabaseAddress;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Pace;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Stopwatch;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.Yields;
import dev.asyncbench.workload.Reply;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.Transaction;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** PostgreSQL through Vert.x's non-blocking driver, which runs on one event loop of its own. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class VertxPgClient implements NonBlockingClient {
  /** A cancellation travels apart from its query, and one that comes late would hit the next. */
  private static final Duration LATE_CANCELLATION = Duration.ofMillis(100);

  private final Target target;
  private final String sql;
  private final Pace pace;
  private final Buffer payload;
  private final Vertx vertx;
  private final Context context;
  private final Pool pool;

  public VertxPgClient(Target target, Pace pace) {
    this.target = target;
    sql = target.query("$1", "$2");
    this.pace = pace;
    payload = Buffer.buffer(Reply.payload(target.backend()));
    PgConnectOptions options = options(DatabaseAddress.of(target.address()));
    int size = requireNonNull(target.connections());
    vertx =
        Vertx.vertx(
            new VertxOptions()
                .setEventLoopPoolSize(1)
                .setUseDaemonThread(true)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    context = vertx.getOrCreateContext();
    pool =
        PgBuilder.pool()
            .connectingTo(options)
            .with(new PoolOptions().setMaxSize(size))
            .using(vertx)
            .build();
    target.countConnectionsWith(pool::size);
    openAll(size);
  }

  private static PgConnectOptions options(DatabaseAddress address) {
    SslMode mode = SslMode.of(address.options().get("sslmode"));
    boolean verifies = mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_FULL;
    return new PgConnectOptions()
        .setHost(address.host())
        .setPort(address.port())
        .setDatabase(address.database())
        .setUser(address.options().get("user"))
        .setPassword(address.options().getOrDefault("password", ""))
        .setSslMode(mode)
        .setSslOptions(
            new ClientSSLOptions()
                .setTrustAll(!verifies)
                .setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : ""))
        .setCachePreparedStatements(true)
        .setPipeliningLimit(1);
  }

  /** So that no measured call pays for connecting. */
  private void openAll(int count) {
    try {
      List<SqlConnection> held = new ArrayList<>();
      while (held.size() < count) {
        held.add(pool.getConnection().await());
      }
      held.forEach(connection -> connection.close().await());
    } catch (Exception failure) {
      close();
      throw new IllegalStateException(
          "Could not open " + count + " connections to " + target.backend().name(), failure);
    }
  }

  @Override
  public CompletableFuture<byte[]> call(Loop loop) {
    var reply = new CompletableFuture<byte[]>();
    context.runOnContext(
        _ ->
            pool.getConnection()
                .onComplete(
                    connection -> query(connection, reply),
                    failure -> reply.completeExceptionally(target.noReply(failure))));
    return reply;
  }

  @Override
  public CompletableFuture<NonBlockingTransaction> begin(Loop loop, Stopwatch stopwatch) {
    var opened = new CompletableFuture<NonBlockingTransaction>();
    context.runOnContext(
        _ ->
            pool.getConnection()
                .compose(
                    connection ->
                        connection
                            .begin()
                            .onFailure(_ -> connection.close())
                            .map(begun -> new PgTransaction(connection, begun)))
                .onComplete(
                    begun -> begun.handTo(opened, loop),
                    failure -> opened.completeExceptionally(target.noReply(failure))));
    return opened;
  }

  /** It takes one call at a time. After a failed query, PostgreSQL takes only a rollback. */
  private final class PgTransaction implements NonBlockingTransaction {
    private final SqlConnection connection;
    private final Transaction transaction;
    private volatile CompletableFuture<byte[]> lastReply =
        CompletableFuture.completedFuture(Yields.NOTHING);

    /** Only the driver's loop uses it. */
    private Future<?> lastQuery = Future.succeededFuture();

    PgTransaction(SqlConnection connection, Transaction transaction) {
      this.connection = connection;
      this.transaction = transaction;
    }

    @Override
    public CompletableFuture<byte[]> call(Loop loop) {
      if (lastReply.isCompletedExceptionally()) {
        return CompletableFuture.failedFuture(StepFailure.Kind.BACKEND_ERROR.failure());
      }
      var reply = new CompletableFuture<byte[]>();
      lastReply = reply;
      context.runOnContext(
          _ -> {
            if (!reply.isDone()) {
              lastQuery =
                  send(connection, reply)
                      .onComplete(reply::complete, failure -> fail(reply, failure));
            }
          });
      return reply;
    }

    @Override
    public CompletableFuture<byte[]> end(boolean commit, Loop loop) {
      if (lastReply.isCompletedExceptionally()) {
        context.runOnContext(
            _ ->
                lastQuery.onComplete(
                    _ -> vertx.setTimer(LATE_CANCELLATION.toMillis(), _ -> finish(false))));
        return commit
            ? CompletableFuture.failedFuture(StepFailure.Kind.BACKEND_ERROR.failure())
            : CompletableFuture.completedFuture(Yields.NOTHING);
      }
      var ended = new CompletableFuture<byte[]>();
      context.runOnContext(
          _ ->
              finish(commit)
                  .onComplete(
                      result -> {
                        if (commit && result.failed()) {
                          fail(ended, result.cause());
                        }
                        ended.complete(Yields.NOTHING);
                      }));
      return ended;
    }

    private Future<Void> finish(boolean commit) {
      return (commit ? transaction.commit() : transaction.rollback())
          .andThen(_ -> connection.close());
    }
  }

  private void query(SqlConnection connection, CompletableFuture<byte[]> reply) {
    if (reply.isDone()) {
      connection.close();
      return;
    }
    send(connection, reply)
        .onComplete(
            body -> {
              if (reply.isDone()) {
                vertx.setTimer(LATE_CANCELLATION.toMillis(), _ -> connection.close());
              } else {
                connection.close();
                reply.complete(body);
              }
            },
            failure -> {
              connection.close();
              fail(reply, failure);
            });
  }

  private void fail(CompletableFuture<byte[]> reply, Throwable cause) {
    if (!reply.isDone()) {
      reply.completeExceptionally(target.noReply(cause));
    }
  }

  /** The query is cancelled if the reply is failed first. */
  private Future<byte[]> send(SqlConnection connection, CompletableFuture<byte[]> reply) {
    double seconds = pace.delayNanos(target.sampleLatencyNanos()) / 1e9;
    Future<byte[]> result =
        connection
            .preparedQuery(sql)
            .execute(Tuple.of(payload, seconds))
            .map(rows -> rows.iterator().next().getBuffer(0).getBytes());
    reply.exceptionally(
        _ -> {
          context.runOnContext(
              _ -> {
                if (!result.isComplete()) {
                  PgConnection.cast(connection).cancelRequest();
                }
              });
          return Yields.NOTHING;
        });
    return result;
  }

  @Override
  public void close() {
    vertx.close();
  }
}
