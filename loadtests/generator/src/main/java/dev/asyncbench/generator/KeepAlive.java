package dev.asyncbench.generator;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.util.AsciiString;
import io.netty.util.ReferenceCountUtil;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Closes a connection that the service has said it will close, so that no request is lost on it.
 * Gatling by itself heeds only {@code Connection: close}. Used on Gatling's event loop.
 */
final class KeepAlive extends ChannelInboundHandlerAdapter {
  private static final AsciiString HEADER = AsciiString.cached("keep-alive");
  private static final Pattern TIMEOUT =
      Pattern.compile("\\btimeout=0*([1-9]\\d{0,5})\\b", Pattern.CASE_INSENSITIVE);
  private static final long MARGIN_NANOS = Duration.ofSeconds(1).toNanos();

  private boolean idle;
  private long idleSince;
  private boolean firstReply = true;

  /** A 100 that lets the request's body go does not end the exchange. */
  private boolean continuing;

  private @Nullable Future<?> timer;

  void inUse() {
    idle = false;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object part) {
    if (idle) {
      // A reply to no request, such as the 408 with which some servers end an idle connection.
      ReferenceCountUtil.release(part);
      var _ = context.close();
      return;
    }
    if (part instanceof HttpResponse head) {
      heed(head, context);
    }
    if (part instanceof LastHttpContent && !continuing) {
      idle = true;
      idleSince = System.nanoTime();
    }
    context.fireChannelRead(part);
  }

  private void heed(HttpResponse head, ChannelHandlerContext context) {
    continuing = head.status().equals(HttpResponseStatus.CONTINUE);
    if (continuing) {
      return;
    }
    if (!HttpUtil.isKeepAlive(head)) {
      // An HTTP/1.0 reply means this without saying it.
      head.headers().set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    } else if (firstReply) {
      Matcher timeout = TIMEOUT.matcher(head.headers().get(HEADER, ""));
      if (timeout.find()) {
        long nanos = Duration.ofSeconds(Long.parseLong(timeout.group(1))).toNanos();
        closeWhenIdleFor(nanos - Math.min(MARGIN_NANOS, nanos / 2), context);
      }
    }
    firstReply = false;
  }

  /** One timer that sets itself again costs less than a timer for each request. */
  private void closeWhenIdleFor(long nanos, ChannelHandlerContext context) {
    long left = idle ? nanos - (System.nanoTime() - idleSince) : nanos;
    if (left > 0) {
      timer =
          context.executor().schedule(() -> closeWhenIdleFor(nanos, context), left, NANOSECONDS);
    } else {
      var _ = context.close();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    context.fireUserEventTriggered(event);
    if (event instanceof SslCloseCompletionEvent) {
      // The service has ended TLS, and may leave the socket open until we do too.
      var _ = context.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (timer != null) {
      timer.cancel(false);
    }
    context.fireChannelInactive();
  }
}
