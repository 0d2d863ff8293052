package dev.asyncbench.service.front;

import dev.asyncbench.service.steps.Loop;

/** A service's HTTP server, already listening. */
public interface Front extends AutoCloseable {
  String url();

  /** One of its loops, for work that belongs to no request. */
  Loop anyLoop();

  @Override
  void close();
}
