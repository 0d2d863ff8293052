/** The transport and socket options that the backend and every model share. */
@NullMarked
package dev.asyncbench.network;

import org.jspecify.annotations.NullMarked;
