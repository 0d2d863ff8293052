package dev.asyncbench.service;

/** The mistake that event loops forbid: blocking code, run on the loop that serves everyone. */
final class BlockedLoopModel {
  private BlockedLoopModel() {}

  static Server assemble(Parts parts) {
    var interpreter = parts.blocking(parts::blockingClient, parts.platformThreads("fork"));
    return parts.netty(interpreter.on(parts.callersThread()));
  }
}
