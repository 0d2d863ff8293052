package dev.asyncbench.service.nonblocking;

import dev.asyncbench.network.EventLoops;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.Target;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpResponseDecoder;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Netty's HTTP codec over kept-alive connections, the most recently used first. Each loop keeps its
 * own, so a call never changes threads. Under a connection limit the loops share them, or idle
 * connections on one loop would let the total pass the limit.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class NettyHttpClient implements NonBlockingClient {
  private final Target target;
  private final InetSocketAddress address;
  private final String authority;
  private final ThreadLocal<Deque<NettyConnection>> idle;
  private final AtomicInteger open = new AtomicInteger();

  public NettyHttpClient(Target target, String url) {
    this.target = target;
    URI uri = URI.create(url);
    address = new InetSocketAddress(uri.getHost(), uri.getPort());
    authority = uri.getAuthority();
    Deque<NettyConnection> shared = new ConcurrentLinkedDeque<>();
    idle = ThreadLocal.withInitial(target.connections() == null ? ArrayDeque::new : () -> shared);
    target.countConnectionsWith(open::get);
  }

  @Override
  public CompletableFuture<byte[]> call(Loop loop) {
    var reply = new CompletableFuture<byte[]>();
    Deque<NettyConnection> pool = idle.get();
    NettyConnection connection = pool.poll();
    while (connection != null && !connection.isActive()) {
      connection = pool.poll();
    }
    if (connection == null) {
      connect(((NettyLoop) loop).eventLoop(), pool, reply);
    } else {
      connection.send(reply);
    }
    return reply;
  }

  private void connect(
      EventLoop loop, Deque<NettyConnection> pool, CompletableFuture<byte[]> reply) {
    ChannelFuture connecting =
        EventLoops.connector(
                loop,
                pipeline ->
                    pipeline.addLast(
                        new HttpRequestEncoder(),
                        new HttpResponseDecoder(),
                        new NettyConnection(pipeline.channel(), target, authority, pool::push)))
            .connect(address);
    reply.whenComplete((_, _) -> connecting.cancel(false));
    connecting.addListener(
        _ -> {
          if (connecting.isSuccess()) {
            open.incrementAndGet();
            connecting.channel().closeFuture().addListener(_ -> open.decrementAndGet());
            connecting.channel().pipeline().get(NettyConnection.class).send(reply);
          } else if (!connecting.isCancelled()) {
            // Not in place: a socket that could not be made has no loop to tell its listeners on.
            loop.execute(() -> reply.completeExceptionally(target.noReply(connecting.cause())));
          }
        });
  }
}
