package dev.asyncbench.service;

/** Non-blocking throughout: a request and its calls stay on one event loop. */
final class NettyModel {
  private NettyModel() {}

  static Server build(ServerBuilder builder) {
    return builder.netty(builder.nonBlocking(builder::nettyClient));
  }
}
