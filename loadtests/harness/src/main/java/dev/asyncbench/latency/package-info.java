/**
 * Turns a file of a user's own latencies into a distribution: a table, a log, Prometheus metrics,
 * or a load tool's output.
 *
 * <p>{@link LatencyFiles} is the way in, and lists the formats. A file that could be read in
 * several ways is refused, with the key that settles it.
 */
@NullMarked
package dev.asyncbench.latency;

import org.jspecify.annotations.NullMarked;
