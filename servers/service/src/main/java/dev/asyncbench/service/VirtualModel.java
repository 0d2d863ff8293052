package dev.asyncbench.service;

/** The code of {@link PoolModel}, with a new virtual thread for each request and each fork. */
final class VirtualModel {
  private VirtualModel() {}

  static Server build(ServerBuilder builder) {
    var interpreter = builder.blocking(builder::blockingClient, builder.virtualThreads());
    return builder.undertow(interpreter.on(builder.virtualThreads()));
  }
}
