package dev.asyncbench.network;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The server's end of an HTTP connection, behind a request decoder. It discards request bodies and
 * serves one request at a time, so pipelined ones are answered in order. It runs on its channel's
 * loop.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public abstract class ServerConnection extends ChannelInboundHandlerAdapter {
  private static final byte[] CONTINUE = "HTTP/1.1 100 Continue\r\n\r\n".getBytes(US_ASCII);
  private static final byte[] BAD_REQUEST =
      "HTTP/1.1 400 Bad Request\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
          .getBytes(US_ASCII);
  private static final int MOST_PIPELINED = 64;

  protected final Channel channel;

  /** Complete requests; the first is being served. */
  private final Deque<HttpRequest> unanswered = new ArrayDeque<>(1);

  private @Nullable HttpRequest arriving;

  protected ServerConnection(Channel channel) {
    this.channel = channel;
  }

  /** Begins work that ends in one call of {@link #reply}. */
  protected abstract void serve(HttpRequest request);

  /** Whether the connection outlives the reply. If not, the reply should say so. */
  protected static boolean persists(HttpRequest request) {
    return request.protocolVersion().equals(HttpVersion.HTTP_1_1) && HttpUtil.isKeepAlive(request);
  }

  protected final void reply(Object message) {
    if (!persists(unanswered.remove())) {
      channel.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE);
      return;
    }
    channel.writeAndFlush(message, channel.voidPromise());
    HttpRequest next = unanswered.peek();
    if (next != null && channel.isActive()) {
      channel.config().setAutoRead(unanswered.size() < MOST_PIPELINED);
      channel.eventLoop().execute(() -> serve(next));
    }
  }

  @Override
  public final void channelRead(ChannelHandlerContext context, Object message) {
    boolean malformed = message instanceof HttpObject part && part.decoderResult().isFailure();
    ReferenceCountUtil.release(message);
    if (malformed) {
      context
          .writeAndFlush(Unpooled.wrappedBuffer(BAD_REQUEST))
          .addListener(ChannelFutureListener.CLOSE);
      return;
    }
    if (message instanceof HttpRequest request) {
      arriving = request;
      if (unanswered.isEmpty() && HttpUtil.is100ContinueExpected(request)) {
        context.writeAndFlush(Unpooled.wrappedBuffer(CONTINUE));
      }
    }
    if (message instanceof LastHttpContent && arriving != null) {
      HttpRequest request = arriving;
      arriving = null;
      unanswered.add(request);
      if (unanswered.size() == 1) {
        serve(request);
      } else if (unanswered.size() >= MOST_PIPELINED) {
        channel.config().setAutoRead(false);
      }
    }
  }

  @Override
  public final void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    // An IOException is a client that went away.
    if (!(failure instanceof IOException)) {
      System.getLogger(getClass().getName())
          .log(System.Logger.Level.WARNING, "Closing a connection", failure);
    }
    context.close();
  }
}
