/** The Micrometer set-up and the Prometheus endpoint that every role shares. */
@NullMarked
package dev.asyncbench.metrics;

import org.jspecify.annotations.NullMarked;
