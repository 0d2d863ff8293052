package dev.asyncbench.generator;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Passes on a connection's bytes when a link of its bandwidth would have carried them, and reads no
 * more meanwhile, so the service's socket fills. Netty's own traffic shaper passes bytes on first
 * and pauses after, which would put a reply's delay on the next request. Used on the channel's
 * loop.
 */
final class SlowReader extends ChannelDuplexHandler {
  /**
   * Bytes that come within this time of the last were waiting, so a late timer costs no bandwidth.
   */
  private static final long SAME_TRANSFER = Duration.ofMillis(20).toNanos();

  private final long bytesPerSecond;
  private final Deque<ByteBuf> held = new ArrayDeque<>();
  private boolean transferring;
  private long linkFreeAt;
  private boolean inputEnded;

  SlowReader(long bytesPerSecond) {
    this.bytesPerSecond = bytesPerSecond;
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    transferring = !held.isEmpty();
    var _ = context.write(message, promise);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    var bytes = (ByteBuf) message;
    long now = System.nanoTime();
    if (held.isEmpty() && (!transferring || now - linkFreeAt > SAME_TRANSFER)) {
      linkFreeAt = now;
    }
    transferring = true;
    linkFreeAt += Math.round(bytes.readableBytes() * 1e9 / (double) bytesPerSecond);
    held.add(bytes);
    context.channel().config().setAutoRead(false);
    var _ = context.executor().schedule(() -> passOn(context), linkFreeAt - now, NANOSECONDS);
  }

  /** A decoder that was given nothing would ask for more. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {}

  @Override
  public void read(ChannelHandlerContext context) {
    if (held.isEmpty()) {
      context.read();
    }
  }

  /** A service that closes after its reply must not cut off what is still held. */
  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      resumeIfEmpty(context);
    } else {
      context.fireUserEventTriggered(event);
    }
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    held.forEach(ByteBuf::release);
    held.clear();
  }

  private void passOn(ChannelHandlerContext context) {
    ByteBuf bytes = held.poll();
    if (bytes != null) {
      context.fireChannelRead(bytes).fireChannelReadComplete();
      resumeIfEmpty(context);
    }
  }

  private void resumeIfEmpty(ChannelHandlerContext context) {
    if (held.isEmpty() && inputEnded) {
      var _ = context.close();
    } else if (held.isEmpty()) {
      context.channel().config().setAutoRead(true);
    }
  }
}
