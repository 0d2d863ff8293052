package dev.asyncbench.service;

/** The mistake that event loops forbid: blocking code, run on the loop that serves everyone. */
final class BlockedLoopModel {
  private BlockedLoopModel() {}

  static Server build(ServerBuilder builder) {
    var interpreter = builder.blocking(builder::blockingClient, builder.platformThreads("fork"));
    return builder.netty(interpreter.on(builder.callersThread()));
  }
}
