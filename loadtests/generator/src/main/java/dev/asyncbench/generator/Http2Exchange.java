package dev.asyncbench.generator;

import io.gatling.http.client.HttpListener;
import io.gatling.http.client.Request;
import io.gatling.http.client.impl.PrematureCloseException;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpContentDecompressor;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2GoAwayFrame;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request over HTTP/2, from sending to its one outcome. It is sent a second time only if the
 * service says that it did not process the first. Used on Gatling's event loop.
 */
final class Http2Exchange {
  private final Request request;
  private final HttpListener listener;
  private final LastOutcome outcome;
  private final EventLoop loop;
  private final Consumer<Http2Exchange> connection;
  private final Future<?> timer;
  private Runnable release = () -> {};

  /** The handler of the try that counts. That of a refused one may still hear of its close. */
  private @Nullable Replies current;

  private boolean secondTry;
  private boolean ended;
  private boolean failed;

  /** The last argument finds it a connection. */
  Http2Exchange(
      Request request,
      HttpListener listener,
      LastOutcome outcome,
      EventLoop loop,
      Consumer<Http2Exchange> connection) {
    this.request = request;
    this.listener = listener;
    this.outcome = outcome;
    this.loop = loop;
    this.connection = connection;
    long millis = request.getRequestTimeout();
    timer =
        loop.schedule(
            () -> fail(new TimeoutException("Request timeout after " + millis + " ms")),
            millis,
            TimeUnit.MILLISECONDS);
    listener.onSend();
    listener.onFinalClientRequest(request);
  }

  void dispatch() {
    if (!ended) {
      connection.accept(this);
    }
  }

  /** Says how to let go of the connection or stream that it has now. */
  void whenEnded(Runnable action) {
    release = action;
  }

  void sendOn(Http2StreamChannel stream) {
    // Closing a stream that is still open cancels it at the service.
    whenEnded(
        () -> {
          var _ = stream.close();
        });
    var replies = new Replies();
    current = replies;
    stream
        .pipeline()
        .addLast(
            new Http2StreamFrameToHttpObjectCodec(false), new HttpContentDecompressor(0), replies);
    var _ =
        stream
            .writeAndFlush(message())
            .addListener(
                written -> {
                  if (!written.isSuccess()) {
                    // Later, since a service that answers before it has read the whole body may cut
                    // the body off.
                    loop.execute(() -> replies.lost(written.cause()));
                  }
                });
  }

  /** The service has not processed it. */
  void refused() {
    current = null;
    if (secondTry) {
      fail(new IOException("the service refused the request's HTTP/2 stream twice"));
    } else {
      secondTry = true;
      // As a task of its own, by when the connection has heard that it is to take no more.
      loop.execute(this::dispatch);
    }
  }

  void fail(Throwable failure) {
    if (end()) {
      failed = true;
      listener.onThrowable(failure);
    }
  }

  /** Whether it ended with no whole reply. */
  boolean failed() {
    return failed;
  }

  /** False if it had ended before. */
  private boolean end() {
    if (ended) {
      return false;
    }
    ended = true;
    current = null;
    timer.cancel(false);
    // As a task of its own, by when a stream that has ended well has closed by itself.
    loop.execute(release);
    if (secondTry) {
      outcome.resent();
    }
    return true;
  }

  private FullHttpRequest message() {
    byte[] body = request.getBody() == null ? new byte[0] : request.getBody().getBytes();
    var message =
        new DefaultFullHttpRequest(
            HttpVersion.HTTP_1_1,
            request.getMethod(),
            request.getUri().toRelativeUrl(),
            Unpooled.wrappedBuffer(body));
    // The body goes with the headers, so there is no 100 to wait for.
    message.headers().add(request.getHeaders()).remove(HttpHeaderNames.EXPECT);
    if (!message.headers().contains(HttpHeaderNames.HOST)) {
      message.headers().set(HttpHeaderNames.HOST, request.getUri().getAuthority());
    }
    if (request.getBody() != null) {
      HttpUtil.setContentLength(message, body.length);
    }
    return message;
  }

  /** Passes one stream's reply on. */
  private final class Replies extends ChannelInboundHandlerAdapter {
    private boolean replyBegan;

    @Override
    public void channelRead(ChannelHandlerContext context, Object part) {
      try {
        boolean interim =
            part instanceof HttpResponse head
                && head.status().codeClass() == HttpStatusClass.INFORMATIONAL;
        if (equals(current) && !interim) {
          passOn(part);
        }
      } finally {
        ReferenceCountUtil.release(part);
      }
    }

    private void passOn(Object part) {
      if (part instanceof HttpResponse head) {
        replyBegan = true;
        listener.onHttpResponse(head.status(), head.headers());
      }
      if (part instanceof HttpContent content && replyBegan) {
        listener.onHttpResponseBodyChunk(
            content.content(), part instanceof LastHttpContent && end());
      }
    }

    /** A stream hears of a GOAWAY only if it comes after the last that the service will process. */
    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      boolean unprocessed =
          event instanceof Http2GoAwayFrame
              || (event instanceof Http2ResetFrame reset
                  && reset.errorCode() == Http2Error.REFUSED_STREAM.code());
      if (unprocessed && !replyBegan && equals(current)) {
        refused();
      } else if (event instanceof Http2ResetFrame reset) {
        lost(
            new IOException(
                "the service reset the HTTP/2 stream: " + Http2Error.valueOf(reset.errorCode())));
      }
      ReferenceCountUtil.release(event);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
      lost(failure);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      lost(PrematureCloseException.INSTANCE);
    }

    void lost(Throwable failure) {
      if (equals(current)) {
        fail(failure);
      }
    }
  }
}
