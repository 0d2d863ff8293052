package dev.asyncbench.service;

/** Each request holds a platform thread, and there are as many as it takes. */
final class ThreadPerRequestModel {
  private ThreadPerRequestModel() {}

  static Server assemble(Parts parts) {
    var interpreter = parts.blocking(parts::blockingClient, parts.platformThreads("fork"));
    return parts.undertow(interpreter.on(parts.platformThreads("request")));
  }
}
