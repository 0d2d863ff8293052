package dev.asyncbench.service.front;

import dev.asyncbench.metrics.Telemetry;
import dev.asyncbench.network.EventLoops;
import dev.asyncbench.network.ServerConnection;
import dev.asyncbench.service.nonblocking.NettyLoop;
import dev.asyncbench.service.steps.Loop;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AsciiString;

/** Netty as the HTTP server. */
public final class NettyFront implements Front {
  // Netty's own constants are in lower case, and Undertow's are not.
  private static final AsciiString CONTENT_TYPE = AsciiString.cached("Content-Type");
  private static final AsciiString CONTENT_LENGTH = AsciiString.cached("Content-Length");
  private static final AsciiString CONNECTION = AsciiString.cached("Connection");
  private static final AsciiString TEXT = AsciiString.cached(Router.CONTENT_TYPE);

  private final EventLoops loops;
  private final String url;

  public NettyFront(String host, int ioThreads, Router router, Telemetry telemetry) {
    loops = new EventLoops("loop", ioThreads, telemetry);
    url =
        loops.listen(
            host,
            pipeline ->
                pipeline.addLast(
                    new HttpRequestDecoder(),
                    new Connection(pipeline.channel(), router),
                    new HttpResponseEncoder()));
  }

  @Override
  public String url() {
    return url;
  }

  @Override
  public Loop anyLoop() {
    return new NettyLoop(loops.next());
  }

  @Override
  public void close() {
    loops.close();
  }

  private static final class Connection extends ServerConnection {
    private final Router router;
    private final Loop loop;

    Connection(Channel channel, Router router) {
      super(channel);
      this.router = router;
      loop = new NettyLoop(channel.eventLoop());
    }

    @Override
    protected void serve(HttpRequest request) {
      String uri = request.uri();
      int query = uri.indexOf('?');
      boolean persists = persists(request);
      router.handle(
          request.method().equals(HttpMethod.GET),
          query < 0 ? uri : uri.substring(0, query),
          query < 0 ? "" : uri.substring(query + 1),
          loop,
          (status, body) -> respond(status, body, persists));
    }

    private void respond(int status, byte[] body, boolean persists) {
      var response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              HttpResponseStatus.valueOf(status),
              Unpooled.wrappedBuffer(body));
      response.headers().add(CONTENT_TYPE, TEXT).addInt(CONTENT_LENGTH, body.length);
      if (!persists) {
        response.headers().add(CONNECTION, "close");
      }
      loop.resume(() -> reply(response));
    }
  }
}
