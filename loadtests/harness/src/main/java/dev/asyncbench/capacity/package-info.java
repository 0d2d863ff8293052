/** Searches for the highest rate that each service holds, and reports it from the stored probes. */
@NullMarked
package dev.asyncbench.capacity;

import org.jspecify.annotations.NullMarked;
