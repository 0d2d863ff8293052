/** A stored run: the raw data that the runner writes, and all that analysis may read. */
@NullMarked
package dev.asyncbench.store;

import org.jspecify.annotations.NullMarked;
