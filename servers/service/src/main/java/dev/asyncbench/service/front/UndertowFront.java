package dev.asyncbench.service.front;

import dev.asyncbench.network.Sockets;
import dev.asyncbench.service.steps.Loop;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.connector.ByteBufferPool;
import io.undertow.server.DefaultByteBufferPool;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.SameThreadExecutor;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.xnio.Options;
import org.xnio.XnioExecutor;
import org.xnio.XnioIoThread;

/** Undertow as the HTTP server. Its own worker pool stays empty: each model brings its threads. */
public final class UndertowFront implements Front {
  private static final int NO_LIMIT = -1;

  /** A cache for each thread would be filled, and then lost, by every virtual thread. */
  private static final int BUFFERS_CACHED_BY_THREAD = 0;

  /** Writing this much to an idle connection never blocks, so there is nothing to wait for. */
  private static final int FITS_ANY_SEND_BUFFER = 16 * 1024;

  private final Undertow server;
  private final String url;

  public UndertowFront(String host, int ioThreads, Router router) {
    server =
        Undertow.builder()
            .addHttpListener(0, host)
            .setIoThreads(ioThreads)
            .setWorkerThreads(1)
            .setByteBufferPool(bufferPool())
            .setWorkerOption(Options.THREAD_DAEMON, true)
            .setSocketOption(Options.BACKLOG, Sockets.BACKLOG)
            .setSocketOption(Options.TCP_NODELAY, Sockets.NO_DELAY)
            .setSocketOption(Options.KEEP_ALIVE, Sockets.KEEP_ALIVE_PROBES)
            .setServerOption(UndertowOptions.NO_REQUEST_TIMEOUT, NO_LIMIT)
            .setServerOption(UndertowOptions.ALWAYS_SET_DATE, false)
            .setServerOption(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
            .setServerOption(UndertowOptions.DECODE_URL, false)
            .setServerOption(UndertowOptions.SHUTDOWN_TIMEOUT, 500)
            .setHandler(
                exchange ->
                    exchange.dispatch(SameThreadExecutor.INSTANCE, () -> serve(exchange, router)))
            .build();
    server.start();
    var address = (InetSocketAddress) server.getListenerInfo().getFirst().getAddress();
    url = Sockets.url(host, address.getPort());
  }

  /** This pool takes a limit of -1 literally, and would free each buffer after one use. */
  static ByteBufferPool bufferPool() {
    return new DefaultByteBufferPool(
        true, Sockets.BUFFER_BYTES, Integer.MAX_VALUE, BUFFERS_CACHED_BY_THREAD);
  }

  private static void serve(HttpServerExchange exchange, Router router) {
    Loop loop = new XnioLoop(exchange.getIoThread());
    router.handle(
        exchange.getRequestMethod().equals(Methods.GET),
        exchange.getRequestURI(),
        exchange.getQueryString(),
        loop,
        (status, body) -> {
          if (loop.isCurrent() || body.length <= FITS_ANY_SEND_BUFFER) {
            loop.resume(() -> respond(exchange, status, body));
          } else {
            respondAndWait(exchange, status, body, loop);
          }
        });
  }

  /**
   * Holds a worker until the kernel has taken the whole reply or the client has gone, as a servlet
   * container does.
   */
  private static void respondAndWait(
      HttpServerExchange exchange, int status, byte[] body, Loop loop) {
    var written = new CountDownLatch(1);
    loop.execute(
        () -> {
          if (exchange.isComplete()) {
            written.countDown();
            return;
          }
          exchange.addExchangeCompleteListener(
              (_, next) -> {
                written.countDown();
                next.proceed();
              });
          respond(exchange, status, body);
        });
    try {
      written.await();
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * On the I/O thread. While another thread ends an exchange, the I/O thread spins if the next
   * request arrives, and on one CPU it can spin for a whole time slice.
   */
  private static void respond(HttpServerExchange exchange, int status, byte[] body) {
    exchange.setStatusCode(status).setResponseContentLength(body.length);
    exchange.getResponseHeaders().put(Headers.CONTENT_TYPE, Router.CONTENT_TYPE);
    exchange.getResponseSender().send(ByteBuffer.wrap(body));
  }

  @Override
  public String url() {
    return url;
  }

  @Override
  public Loop anyLoop() {
    return new XnioLoop(server.getWorker().getIoThread());
  }

  @Override
  public void close() {
    server.stop();
  }

  private record XnioLoop(XnioIoThread thread) implements Loop {
    @Override
    public boolean isCurrent() {
      return thread.equals(Thread.currentThread());
    }

    @Override
    public void execute(Runnable task) {
      thread.execute(task);
    }

    /** XNIO counts in milliseconds and would round down. */
    @Override
    public Alarm schedule(long nanos, Runnable task) {
      XnioExecutor.Key timer =
          thread.executeAfter(task, Math.ceilDiv(nanos, 1_000_000), TimeUnit.MILLISECONDS);
      return timer::remove;
    }
  }
}
