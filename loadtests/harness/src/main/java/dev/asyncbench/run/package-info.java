/**
 * Takes an experiment through its trials and stores what they measure. It knows no output format.
 */
@NullMarked
package dev.asyncbench.run;

import org.jspecify.annotations.NullMarked;
