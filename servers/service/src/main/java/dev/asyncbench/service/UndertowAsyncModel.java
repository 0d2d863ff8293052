package dev.asyncbench.service;

/**
 * Non-blocking on the libraries of {@link PoolModel}, which separates the model from the library.
 */
final class UndertowAsyncModel {
  private UndertowAsyncModel() {}

  static Server build(ServerBuilder builder) {
    return builder.undertow(builder.nonBlocking(builder::apacheAsyncClient));
  }
}
