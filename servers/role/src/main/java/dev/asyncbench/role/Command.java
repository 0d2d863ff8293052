package dev.asyncbench.role;

import java.time.Duration;

/** What the runner asks of a role that has started. Each gets one {@link Answer}. */
public sealed interface Command {
  /** Report the meters. */
  record Read() implements Command {}

  /** Collect the heap, then report the meters. */
  record TakeCensus() implements Command {}

  /** See {@link Role#hurry}. */
  record Hurry() implements Command {}

  /** See {@link Role#beginLevel}. */
  record BeginLevel(long seed) implements Command {}

  /** Start peaks and timed faults, then report the meters. */
  record OpenWindow() implements Command {}

  /** Measure how fast this role's CPU does {@code compute} work. */
  record Calibrate() implements Command {}

  /** For the generator: start sending, and answer as the order's clock starts. */
  record StartLoad(LoadOrder order) implements Command {}

  /** For the generator: answer with the result if the load is over within this time. */
  record AwaitLoad(Duration atMost) implements Command {}
}
