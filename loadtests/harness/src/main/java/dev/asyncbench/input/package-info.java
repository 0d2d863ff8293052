/**
 * Reads a user's text: files in any encoding, numbers and durations. It also words and gathers the
 * mistakes found in them.
 */
@NullMarked
package dev.asyncbench.input;

import org.jspecify.annotations.NullMarked;
