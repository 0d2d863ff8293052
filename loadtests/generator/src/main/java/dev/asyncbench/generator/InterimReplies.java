package dev.asyncbench.generator;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;

/**
 * Drops 1xx replies. Gatling would take one for the reply, and give the real one to the
 * connection's next request. Used on Gatling's event loop.
 */
final class InterimReplies extends ChannelDuplexHandler {
  /** After {@code Expect: 100-continue}, Gatling holds the body back until it sees a 100. */
  private boolean bodyHeldBack;

  private boolean dropping;

  @Override
  public void write(ChannelHandlerContext context, Object part, ChannelPromise promise) {
    if (part instanceof HttpRequest request) {
      bodyHeldBack = HttpUtil.is100ContinueExpected(request);
    }
    var _ = context.write(part, promise);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object part) {
    if (part instanceof HttpResponse head && head.decoderResult().isSuccess()) {
      begin(head);
    }
    if (dropping) {
      dropping = !(part instanceof LastHttpContent);
      ReferenceCountUtil.release(part);
    } else {
      context.fireChannelRead(part);
    }
  }

  private void begin(HttpResponse head) {
    HttpResponseStatus status = head.status();
    if (bodyHeldBack && status.equals(HttpResponseStatus.CONTINUE)) {
      bodyHeldBack = false;
    } else if (status.equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
      // No other reply follows this one, and the connection no longer speaks HTTP.
      HttpUtil.setKeepAlive(head, false);
    } else if (status.codeClass() == HttpStatusClass.INFORMATIONAL) {
      dropping = true;
    } else if (bodyHeldBack) {
      // The service would read the next request as the body that was never sent.
      HttpUtil.setKeepAlive(head, false);
    }
  }
}
