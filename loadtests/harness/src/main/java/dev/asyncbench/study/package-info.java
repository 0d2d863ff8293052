/** What every kind of run has in common: a folder that can be reported on and resumed. */
@NullMarked
package dev.asyncbench.study;

import org.jspecify.annotations.NullMarked;
