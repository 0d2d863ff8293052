/**
 * Turns distributed traces into an experiment: files become spans, spans become one service's
 * requests with their calls, and each route's requests become a workload.
 */
@NullMarked
package dev.asyncbench.traces;

import org.jspecify.annotations.NullMarked;
