package dev.asyncbench.service;

/** The classic server: each request holds one of a fixed number of platform threads. */
final class PoolModel {
  private PoolModel() {}

  static Server build(ServerBuilder builder) {
    var interpreter = builder.blocking(builder::blockingClient, builder.platformThreads("fork"));
    return builder.undertow(interpreter.on(builder.boundedPool()));
  }
}
