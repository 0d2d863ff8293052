package dev.asyncbench.service;

/** Non-blocking throughout: a request and its calls stay on one event loop. */
final class NettyModel {
  private NettyModel() {}

  static Server assemble(Parts parts) {
    return parts.netty(parts.nonBlocking(parts::nettyClient));
  }
}
