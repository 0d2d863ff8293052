package dev.asyncbench.service;

/** The classic server: each request holds one of a fixed number of platform threads. */
final class PoolModel {
  private PoolModel() {}

  static Server assemble(Parts parts) {
    var interpreter = parts.blocking(parts::blockingClient, parts.platformThreads("fork"));
    return parts.undertow(interpreter.on(parts.boundedPool()));
  }
}
