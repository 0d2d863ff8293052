package dev.asyncbench.service.nonblocking;

import dev.asyncbench.network.Sockets;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.Yields;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.hc.client5.http.HttpRoute;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.async.MinimalHttpAsyncClient;
import org.apache.hc.client5.http.impl.nio.PoolingAsyncClientConnectionManager;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.Message;
import org.apache.hc.core5.http.Method;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.nio.AsyncClientEndpoint;
import org.apache.hc.core5.http.nio.entity.BasicAsyncEntityConsumer;
import org.apache.hc.core5.http.nio.support.BasicRequestProducer;
import org.apache.hc.core5.http.nio.support.BasicResponseConsumer;
import org.apache.hc.core5.http2.config.H2Config;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.pool.PoolConcurrencyPolicy;
import org.apache.hc.core5.pool.PoolReusePolicy;
import org.apache.hc.core5.pool.PoolStats;
import org.apache.hc.core5.reactor.IOReactorConfig;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/**
 * Apache HttpClient async, set up as the classic one is. One instance, with one set of I/O threads,
 * serves every backend.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class AsyncHttpClient implements AutoCloseable {
  /** What the classic client asks of its socket at once, when it reads a large body. */
  private static final int LARGEST_READ_BYTES = 16 * 1024;

  private final PoolingAsyncClientConnectionManager pool;
  private final MinimalHttpAsyncClient client;

  /** For small replies. */
  public AsyncHttpClient(int ioThreads, Duration connectTimeout) {
    this(ioThreads, connectTimeout, 0);
  }

  /**
   * This client reads one buffer for each turn of its selector, where the classic one reads a large
   * body past its buffer. So the buffer grows with the replies, or they would cost it far more CPU.
   */
  public AsyncHttpClient(int ioThreads, Duration connectTimeout, int largestReplyBytes) {
    int bufferBytes = Math.clamp(largestReplyBytes, Sockets.BUFFER_BYTES, LARGEST_READ_BYTES);
    // With no TLS strategy, which would load the system's certificates at start-up.
    pool =
        new PoolingAsyncClientConnectionManager(
            _ -> null,
            PoolConcurrencyPolicy.STRICT,
            PoolReusePolicy.LIFO,
            TimeValue.NEG_ONE_MILLISECOND);
    pool.setMaxTotal(Integer.MAX_VALUE);
    pool.setDefaultMaxPerRoute(Integer.MAX_VALUE);
    pool.setDefaultConnectionConfig(
        ConnectionConfig.custom()
            .setConnectTimeout(Timeout.of(connectTimeout))
            .setValidateAfterInactivity(TimeValue.NEG_ONE_MILLISECOND)
            .build());
    client =
        HttpAsyncClients.createMinimal(
            H2Config.DEFAULT,
            Http1Config.custom().setBufferSize(bufferBytes).build(),
            IOReactorConfig.custom()
                .setIoThreadCount(ioThreads)
                .setTcpNoDelay(Sockets.NO_DELAY)
                .setSoKeepAlive(Sockets.KEEP_ALIVE_PROBES)
                .build(),
            pool);
    client.start();
  }

  public NonBlockingClient to(Target target, String url) {
    HttpHost host = HttpHost.create(URI.create(url));
    var route = new HttpRoute(host);
    target.countConnectionsWith(
        () -> {
          PoolStats stats = pool.getStats(route);
          return stats.getLeased() + stats.getAvailable();
        });
    return _ -> {
      var reply = new CompletableFuture<byte[]>();
      // Leased by hand, since cancelling the client's own future leaves the connection busy.
      client.lease(
          host, new Stage<>(target, reply, endpoint -> send(endpoint, host, target, reply)));
      return reply;
    };
  }

  private static void send(
      AsyncClientEndpoint endpoint, HttpHost host, Target target, CompletableFuture<byte[]> reply) {
    if (reply.isDone()) {
      endpoint.releaseAndDiscard();
      return;
    }
    endpoint.execute(
        new BasicRequestProducer(Method.GET, host, "/"),
        new BasicResponseConsumer<>(new BasicAsyncEntityConsumer()),
        new Stage<Message<HttpResponse, byte[]>>(
            target,
            reply,
            message -> {
              endpoint.releaseAndReuse();
              if (message.getHead().getCode() == HttpStatus.SC_OK) {
                reply.complete(Objects.requireNonNullElse(message.getBody(), Yields.NOTHING));
              } else {
                reply.completeExceptionally(StepFailure.Kind.BACKEND_ERROR.failure());
              }
            }));
    // Does nothing once the endpoint has been released for reuse.
    reply.whenComplete((_, _) -> endpoint.releaseAndDiscard());
  }

  @Override
  public void close() {
    pool.close(CloseMode.IMMEDIATE);
    client.close(CloseMode.GRACEFUL);
  }

  /** One stage of a call, whose failure is the call's. */
  private record Stage<T>(Target target, CompletableFuture<byte[]> reply, Consumer<T> next)
      implements FutureCallback<T> {
    @Override
    public void completed(T result) {
      try {
        next.accept(result);
      } catch (RuntimeException failure) {
        failed(failure);
      }
    }

    @Override
    public void failed(Exception cause) {
      if (!reply.isDone()) {
        reply.completeExceptionally(target.noReply(cause));
      }
    }

    @Override
    public void cancelled() {
      failed(new CancellationException());
    }
  }
}
