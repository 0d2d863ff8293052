/** The two HTTP servers. They only read requests and write replies; all else is common to both. */
@NullMarked
package dev.asyncbench.service.front;

import org.jspecify.annotations.NullMarked;
