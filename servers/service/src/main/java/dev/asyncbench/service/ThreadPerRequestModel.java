package dev.asyncbench.service;

/** Each request holds a platform thread, and there are as many as it takes. */
final class ThreadPerRequestModel {
  private ThreadPerRequestModel() {}

  static Server build(ServerBuilder builder) {
    var interpreter = builder.blocking(builder::blockingClient, builder.platformThreads("fork"));
    return builder.undertow(interpreter.on(builder.platformThreads("request")));
  }
}
