/** Where roles run. The runner asks a placement for a role, and need not know where that is. */
@NullMarked
package dev.asyncbench.placement;

import org.jspecify.annotations.NullMarked;
