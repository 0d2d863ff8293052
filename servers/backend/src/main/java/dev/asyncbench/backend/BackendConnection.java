package dev.asyncbench.backend;

import dev.asyncbench.network.EventLoops;
import dev.asyncbench.network.ServerConnection;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/** Turns each request, whatever its method and path, into a call. It runs on its channel's loop. */
final class BackendConnection extends ServerConnection implements Call.Caller {
  private final SlowBackend backend;
  private final EncodedReplies replies;
  private @Nullable Call call;
  private boolean persists;
  private boolean headOnly;

  BackendConnection(Channel channel, SlowBackend backend, EncodedReplies replies) {
    super(channel);
    this.backend = backend;
    this.replies = replies;
  }

  @Override
  protected void serve(HttpRequest request) {
    persists = persists(request);
    headOnly = request.method().equals(HttpMethod.HEAD);
    call = backend.accept(this);
    if (call == null) {
      EventLoops.reset(channel);
    }
  }

  @Override
  public ScheduledExecutorService loop() {
    return channel.eventLoop();
  }

  @Override
  public void answer(boolean failed) {
    call = null;
    if (channel.isActive()) {
      reply(replies.get(failed, persists, headOnly));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (call != null) {
      backend.abandon(call);
    }
  }
}
