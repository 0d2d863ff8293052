/** Turns a stored run into figures, intervals and decisions. It reads no clock, file or socket. */
@NullMarked
package dev.asyncbench.analysis;

import org.jspecify.annotations.NullMarked;
