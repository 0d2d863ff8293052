package dev.asyncbench.service;

/** The code of {@link PoolModel}, with a new virtual thread for each request and each fork. */
final class VirtualModel {
  private VirtualModel() {}

  static Server assemble(Parts parts) {
    var interpreter = parts.blocking(parts::blockingClient, parts.virtualThreads());
    return parts.undertow(interpreter.on(parts.virtualThreads()));
  }
}
