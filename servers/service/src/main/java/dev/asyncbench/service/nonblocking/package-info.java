/** The non-blocking interpreter and its clients: futures, in which waiting holds no thread. */
@NullMarked
package dev.asyncbench.service.nonblocking;

import org.jspecify.annotations.NullMarked;
