package dev.asyncbench.service.nonblocking;

import dev.asyncbench.network.EventLoops;
import dev.asyncbench.service.steps.Loop;
import dev.asyncbench.service.steps.StepFailure;
import dev.asyncbench.service.steps.Target;
import dev.asyncbench.service.steps.Yields;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a backend, carrying one call at a time. Its state stays on its channel's loop.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class NettyConnection extends SimpleChannelInboundHandler<HttpObject> {
  private final Channel channel;
  private final Loop loop;
  private final Target target;
  private final String authority;
  private final Consumer<NettyConnection> whenIdle;
  private final List<byte[]> chunks = new ArrayList<>(1);
  private @Nullable CompletableFuture<byte[]> awaited;
  private boolean ok;
  private boolean reusable;

  NettyConnection(
      Channel channel, Target target, String authority, Consumer<NettyConnection> whenIdle) {
    super(HttpObject.class);
    this.channel = channel;
    this.loop = new NettyLoop(channel.eventLoop());
    this.target = target;
    this.authority = authority;
    this.whenIdle = whenIdle;
  }

  boolean isActive() {
    return channel.isActive();
  }

  /** Any thread may call it. */
  void send(CompletableFuture<byte[]> reply) {
    loop.resume(() -> write(reply));
    reply.exceptionally(
        _ -> {
          loop.resume(() -> abort(reply));
          return Yields.NOTHING;
        });
  }

  private void write(CompletableFuture<byte[]> reply) {
    awaited = reply;
    if (!channel.isActive()) {
      fail(new ClosedChannelException());
      return;
    }
    var request =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1, HttpMethod.GET, "/", Unpooled.EMPTY_BUFFER);
    request.headers().set(HttpHeaderNames.HOST, authority);
    channel.writeAndFlush(request, channel.voidPromise());
  }

  @SuppressWarnings("ReferenceEquality")
  private void abort(CompletableFuture<byte[]> reply) {
    if (awaited == reply) {
      awaited = null;
      EventLoops.reset(channel);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
    if (part.decoderResult().isFailure()) {
      fail(part.decoderResult().cause());
      return;
    }
    if (part instanceof HttpResponse head) {
      ok = head.status().equals(HttpResponseStatus.OK);
      reusable = HttpUtil.isKeepAlive(head);
    }
    if (part instanceof HttpContent content) {
      chunks.add(ByteBufUtil.getBytes(content.content()));
    }
    if (part instanceof LastHttpContent && awaited != null) {
      finish(awaited);
    }
  }

  private void finish(CompletableFuture<byte[]> reply) {
    byte[] body = chunks.size() == 1 ? chunks.getFirst() : Yields.join(chunks);
    StepFailure failure = ok ? null : StepFailure.Kind.BACKEND_ERROR.failure();
    chunks.clear();
    awaited = null;
    // Before the reply is passed on, so that the request's next call can have this connection.
    if (reusable) {
      whenIdle.accept(this);
    } else {
      channel.close();
    }
    Yields.settle(reply, body, failure);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (awaited != null) {
      fail(new ClosedChannelException());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    fail(cause);
  }

  private void fail(Throwable cause) {
    CompletableFuture<byte[]> reply = awaited;
    awaited = null;
    channel.close();
    if (reply != null) {
      reply.completeExceptionally(target.noReply(cause));
    }
  }
}
