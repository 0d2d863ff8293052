package dev.asyncbench.generator;

import io.gatling.core.config.NettyConfiguration;
import io.gatling.http.client.HttpListener;
import io.gatling.http.client.Request;
import io.gatling.http.client.uri.Uri;
import io.gatling.netty.util.Transports;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Sends requests over HTTP/2. Gatling's own client speaks it only over TLS, and falls back to
 * HTTP/1.1 without a word. A pool's requests share one connection, and another is opened when the
 * service's limit on streams is reached, so that no request waits for the reply to another. Used on
 * Gatling's event loop.
 */
final class Http2Client {
  private final EventLoop loop;
  private final Bootstrap bootstrap;
  private final LastOutcome outcome;
  private final Map<Long, Map<String, List<Http2Connection>>> pools = new HashMap<>();

  Http2Client(EventLoop loop, NettyConfiguration netty, LastOutcome outcome) {
    this.loop = loop;
    this.outcome = outcome;
    bootstrap =
        new Bootstrap()
            .group(loop)
            .channelFactory(
                Transports.newSocketChannelFactory(netty.useNativeTransport(), netty.useIoUring()))
            .option(ChannelOption.TCP_NODELAY, true)
            // The request's timeout covers connecting.
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0);
  }

  void send(Request request, long pool, HttpListener listener) {
    Uri uri = request.getUri();
    new Http2Exchange(
            request, listener, outcome, loop, exchange -> withRoom(pool, uri).send(exchange))
        .dispatch();
  }

  void closeIdle(long pool) {
    pools
        .getOrDefault(pool, Map.of())
        .values()
        .forEach(connections -> connections.removeIf(Http2Connection::closeIfIdle));
    pools.computeIfPresent(
        pool, (_, origins) -> origins.values().stream().allMatch(List::isEmpty) ? null : origins);
  }

  private Http2Connection withRoom(long pool, Uri uri) {
    List<Http2Connection> connections =
        pools
            .computeIfAbsent(pool, _ -> new HashMap<>())
            .computeIfAbsent(uri.getBaseUrl(), _ -> new ArrayList<>());
    connections.removeIf(Http2Connection::finished);
    for (Http2Connection connection : connections) {
      if (connection.hasRoom()) {
        return connection;
      }
    }
    connections.add(new Http2Connection(bootstrap, uri));
    return connections.getLast();
  }
}
