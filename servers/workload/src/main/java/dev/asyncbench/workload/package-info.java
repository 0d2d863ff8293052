/** What a service is asked to do, and what it calls. Immutable values with no I/O. */
@NullMarked
package dev.asyncbench.workload;

import org.jspecify.annotations.NullMarked;
