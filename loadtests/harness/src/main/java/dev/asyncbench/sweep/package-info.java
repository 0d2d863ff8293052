/** Sweeps: an experiment run for every combination of some keys' values, with one report. */
@NullMarked
package dev.asyncbench.sweep;

import org.jspecify.annotations.NullMarked;
