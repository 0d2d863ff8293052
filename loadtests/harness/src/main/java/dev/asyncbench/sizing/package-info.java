/** The search for the least value of a setting that holds a goal. */
@NullMarked
package dev.asyncbench.sizing;

import org.jspecify.annotations.NullMarked;
