/**
 * The blocking interpreter and its clients: plain sequential Java, in which waiting holds a thread.
 */
@NullMarked
package dev.asyncbench.service.blocking;

import org.jspecify.annotations.NullMarked;
